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
