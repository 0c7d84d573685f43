"""Small languages in the common styles. Their rules' names say nothing, so only shape can tell."""

from support import lark_grammar

from gig_lsp.grammar.model import Indent

BRACES = lark_grammar(r"""
start: r1*
r1: r2* r3 NAME "(" [r3 NAME ("," r3 NAME)*] ")" r4
  | r2* "struct" NAME "{" r1* "}"
  | r2* r3 NAME ["=" r6] ";"
r2: "static" | "public" | "@" NAME
r3: NAME "*"*
r4: "{" r5* "}"
r5: r6 ";" | NAME "=" r6 ";" | "if" "(" r6 ")" r4 ["else" r4] | "return" r6 ";"
r6: r7 | r6 ("+" | "<" | ">") r7
r7: NAME | INT | STRING | NAME "(" [r6 ("," r6)*] ")" | "[" [r6 ("," r6)*] "]"
NAME: /[A-Za-z_]\w*/
INT: /\d+/
STRING: /"[^"\n]*"/ | /'[^'\n]*'/
%ignore /\/\/[^\n]*/
%ignore /\/\*(.|\n)*?\*\//
%ignore /\s+/
""")

KEYWORDS = lark_grammar(r"""
start: r1*
r1: ["local"] "function" NAME "(" [NAME ("," NAME)*] ")" r1* "end"
  | "if" r2 "then" r1* ("elseif" r2 "then" r1*)* ["else" r1*] "end"
  | "repeat" r1* "until" r2
  | NAME "=" r2
r2: r3 | r2 "+" r3
r3: NAME | INT | STRING
NAME: /[a-z_][a-z0-9_]*/
INT: /\d+/
STRING: /"[^"\n]*"/
%ignore /--[^\n]*/
%ignore /\s+/
""")

LISTS = lark_grammar(r"""
start: r1*
r1: "(" "define" "(" NAME NAME* ")" r1+ ")" | "(" r1* ")" | NAME | INT
NAME: /[a-z][a-z0-9?!-]*/
INT: /\d+/
%ignore /;[^\n]*/
%ignore /\s+/
""")

OFFSIDE = lark_grammar(
    r"""
start: (_NL | r1)*
r1: r2* r3 r4
r2: "@" NAME _NL
r3: "proc" NAME "(" [NAME ("," NAME)*] ")" ":"
r4: _NL _INDENT (r5 | r1)+ _DEDENT
r5: NAME "=" NAME _NL | "when" NAME ":" r4 ["otherwise" ":" r4]
NAME: /[a-z]+/
_NL: /(\n[\t ]*)+/
%ignore " "
%declare _INDENT _DEDENT
""",
    indent=Indent("_NL"),
)

C_STYLE = lark_grammar(r"""
start: (function_definition | declaration | record)*
function_definition: specifier+ declarator compound
declaration: specifier+ init_declarator ("," init_declarator)* ";"
record: "struct" ID "{" declaration* "}" ";" | "enum" ID "{" ID ("," ID)* "}" ";"
specifier: "static" | "int" | "void" | "char" | "struct" ID
init_declarator: declarator ["=" expr]
declarator: "*"* direct_declarator
direct_declarator: ID | direct_declarator "[" [expr] "]" | direct_declarator "(" [parameter_list] ")"
parameter_list: parameter ("," parameter)*
parameter: specifier+ declarator
compound: "{" (declaration | statement)* "}"
?statement: compound | expr ";" | "return" expr ";" | "while" "(" expr ")" statement
?expr: sum | postfix "=" expr -> assignment
?sum: postfix | sum "+" postfix
?postfix: ID | NUMBER | postfix "[" expr "]" | postfix "(" [expr ("," expr)*] ")" | postfix ("." | "->") ID
ID: /[A-Za-z_]\w*/
NUMBER: /\d+/
%ignore /\/\/[^\n]*/
%ignore /\s+/
""")

SCRIPT = lark_grammar(r"""
start: stmt*
?stmt: "let" NAME [":" type] "=" expr ";" -> let
  | "fn" NAME params ["->" type] block -> function
  | "class" NAME "{" stmt* "}" -> class
  | "for" NAME "in" expr block -> loop
  | "show" expr ";" -> show
  | expr "=" expr ";" -> set
  | block
params: "(" [param ("," param)*] ")"
param: NAME [":" type]
type: NAME
block: "{" stmt* "}"
?expr: atom | expr "+" atom | "|" NAME "|" atom -> closure
?atom: NAME | INT | atom "(" [expr ("," expr)*] ")" -> call | atom "." NAME -> field
NAME: /[A-Za-z_]\w*/
INT: /\d+/
%ignore /#[^\n]*/
%ignore /\s+/
""")

BARE_LISTS = lark_grammar(r"""
start: form*
?form: list | SYMBOL | INT
list: "(" form* ")"
SYMBOL: /[a-z+*][a-z0-9?!*-]*/
INT: /\d+/
%ignore /\s+/
""")

SPECIAL_FORMS = lark_grammar(r"""
start: expr*
?expr: SYMBOL | INT | defun | define | let | lambda | call
defun: "(" "defun" SYMBOL "(" SYMBOL* ")" expr+ ")"
define: "(" "define" SYMBOL expr ")"
let: "(" "let" "(" binding* ")" expr+ ")"
binding: "(" SYMBOL expr ")"
lambda: "(" "lambda" formals expr+ ")"
formals: "(" SYMBOL* ")"
call: "(" expr+ ")"
SYMBOL: /[a-z][a-z0-9?!-]*/
INT: /\d+/
%ignore /\s+/
""")

QUERIES = lark_grammar(r"""
start: (statement ";")*
?statement: create | select | insert
create: "create"i "table"i NAME "(" column ("," column)* ")"
column: NAME kind ["references"i NAME]
kind: "int"i | "text"i
insert: "insert"i "into"i NAME "(" NAME ("," NAME)* ")" "values"i "(" expr ("," expr)* ")"
select: "select"i item ("," item)* "from"i source ("," source)* ["where"i expr "=" expr]
item: expr ["as"i NAME]
source: NAME ["as"i NAME]
?expr: NAME | INT | NAME "." NAME -> qualified
NAME: /[A-Za-z_]\w*/
INT: /\d+/
%ignore /\s+/
""")
