"""More languages, written as people write their own. Each has a text with the marks of `marks.py`."""

from typing import NamedTuple

from names.marks import MARK
from support import lark_grammar

from gig_lsp.grammar.model import Indent

COMMON = """
%import common.CNAME -> NAME
%import common (NUMBER, WS)
%import common.ESCAPED_STRING -> STRING
%ignore WS
"""
STYLES = {}


class Style(NamedTuple):
    rules: str
    common: str
    options: dict
    text: str

    @property
    def plain(self):
        return MARK.sub("", self.text)

    def load(self, rewrite=str):
        return lark_grammar(rewrite(self.rules) + self.common, **self.options)


def style(name, grammar, text, common=COMMON, **options):
    STYLES[name] = Style(grammar, common, options, text)


style(
    "mini-c",
    """
start: (func_decl | var_decl | struct_decl)*
type: ("int" | "float" | "void" | NAME) "*"*
struct_decl: "struct" NAME "{" (type NAME ";")* "}" ";"
func_decl: type NAME "(" [params] ")" block
params: param ("," param)*
param: type NAME
var_decl: type NAME ("[" NUMBER "]")? ("=" expr)? ";"
block: "{" stmt* "}"
?stmt: var_decl | block | if_stmt | for_stmt | "return" expr? ";" -> return_stmt
     | lvalue "=" expr ";" -> assign | call ";"
if_stmt: "if" "(" expr ")" stmt ("else" stmt)?
for_stmt: "for" "(" var_decl expr ";" lvalue "=" expr ")" stmt
lvalue: NAME ("." NAME | "[" expr "]")*
?expr: term | expr ("+" | "<" | "==") term
?term: NUMBER | STRING | lvalue | call | "(" expr ")"
call: NAME "(" [expr ("," expr)*] ")"
""",
    """struct ^1Point { int ^2x; int y; };
int ^3count = 0;
int ^4add(int ^5a, ~1Point ^6p) {
  int ^7count = ~5a + ~6p.~2x;
  for (int ^8i = 0; ~8i < ~7count; ~8i = ~8i + 1) { ~7count = ~4add(~8i, ~6p); }
  { int ^9a = 1; ~9a = 2; }
  return ~5a + ~0i;
}
void main() { ~3count = ~4add(~0a, 1); }""",
)

style(
    "lox",
    """
program: declaration*
?declaration: class_decl | fun_decl | var_decl | statement
class_decl: "class" NAME ["<" NAME] "{" function* "}"
fun_decl: "fun" function
function: NAME "(" [parameters] ")" block
parameters: NAME ("," NAME)*
var_decl: "var" NAME ["=" expression] ";"
?statement: expression ";" | "print" expression ";" -> print_stmt | "return" [expression] ";" -> return_stmt
  | "while" "(" expression ")" statement -> while_stmt | block
block: "{" declaration* "}"
?expression: (call ".")? NAME "=" expression -> assignment | sum
?sum: call | sum "+" call
?call: primary | call "(" [arguments] ")" | call "." NAME -> get
arguments: expression ("," expression)*
?primary: "this" -> this | NUMBER | STRING | NAME -> variable | "(" expression ")"
""",
    """var ^1a = 1;
class ^2Base { ^3size(^4n) { this.^8width = ~4n; return ~4n + ~1a; } }
class Box < ~2Base { area() { return this.~3size(~0n) + this.~8width; } }
fun ^5twice(^6a) { var ^7b = ~6a; ~7b = ~5twice(~7b); }
print ~5twice(~1a) + ~0b;""",
    start="program",
)

style(
    "pascal",
    """
start: "program"i NAME ";" block "."
block: const_part? var_part? routine* compound
const_part: "const"i (NAME "=" NUMBER ";")+
var_part: "var"i (var_decl ";")+
var_decl: ident_list ":" type_name
ident_list: NAME ("," NAME)*
type_name: "integer"i | "real"i | NAME
routine: "procedure"i NAME formals? ";" block ";" | "function"i NAME formals? ":" type_name ";" block ";"
formals: "(" var_decl (";" var_decl)* ")"
compound: "begin"i statement (";" statement)* "end"i
?statement: NAME ":=" expr -> assignment | NAME ["(" expr ("," expr)* ")"] -> call | compound
  | "while"i expr "do"i statement -> while
?expr: factor | expr "+" factor
?factor: NAME | NUMBER
""",
    """program demo;
const ^1Limit = 3;
var ^2total, ^3n: integer;
procedure ^4Add(^5n: integer; ^6step: real);
  var ^7old: integer;
  begin ~7old := ~2total; ~2TOTAL := ~5n + ~6step + ~1limit end;
begin ~4add(~3n, ~0old) end.""",
)

style(
    "offside",
    r"""
start: (_NL | stmt)*
?stmt: simple _NL | funcdef | classdef | if_stmt | for_stmt
?simple: NAME "=" expr -> assign | "return" expr -> ret | expr
funcdef: "def" NAME "(" [params] ")" ":" suite
classdef: "class" NAME ":" suite
params: param ("," param)*
param: NAME ["=" expr]
if_stmt: "if" expr ":" suite ["else" ":" suite]
for_stmt: "for" NAME "in" expr ":" suite
suite: _NL _INDENT stmt+ _DEDENT
?expr: atom | expr "+" atom | "lambda" NAME ":" atom -> lambda
?atom: NAME -> var | NUMBER | atom "(" [expr ("," expr)*] ")" -> call | atom "." NAME -> attribute
_NL: /(\r?\n[\t ]*)+/
%import common.CNAME -> NAME
%import common.NUMBER
%ignore " "
%declare _INDENT _DEDENT
""",
    """^1x = 1
def ^2f(^3a, b=~1x):
  if ~3a:
    ^4y = 1
  else:
    ~4y = 2
  for ^5i in ~3a:
    ~2f(~5i, lambda ^6a: ~6a)
  return ~4y + ~1x + ~7C.~8m
class ^7C:
  def ^8m(^9self):
    return ~9self + ~0y + ~0m
""",
    common="",
    indent=Indent("_NL"),
)

style(
    "lua",
    """
chunk: stat*
stat: "local" namelist ["=" explist] -> local_assign
  | "local" "function" NAME funcbody -> local_function
  | "function" funcname funcbody -> function_stat
  | varlist "=" explist -> assign
  | "for" NAME "=" exp "," exp "do" chunk "end" -> numeric_for
  | "if" exp "then" chunk ["else" chunk] "end" -> if_stat
  | "return" exp -> return_stat
funcname: NAME ("." NAME)*
funcbody: "(" [namelist] ")" chunk "end"
namelist: NAME ("," NAME)*
varlist: var ("," var)*
explist: exp ("," exp)*
?var: NAME | var "." NAME -> index
?exp: value | exp "+" value
?value: NUMBER | STRING | var | var "(" [explist] ")" -> call | "function" funcbody -> closure
""",
    """local ^1a, ^2b = 1, 2
local function ^3f(^4a)
  local ^5c = ~4a + ~2b
  for ^6i = 1, ~5c do ~5c = ~6i + ~3f(~6i) end
  return function(^7z) return ~7z + ~0i end
end
function ^8g() return ~3f(~1a) + ~0c + ~8g() end""",
    start="chunk",
)

style(
    "ml",
    """
start: binding*
binding: "let" ["rec"] NAME NAME* "=" expr ";;"
?expr: "let" NAME "=" expr "in" expr -> let_in | "fun" NAME "->" expr -> lambda
  | "if" expr "then" expr "else" expr -> if | sum
?sum: application | sum "+" application
?application: atom | application atom
?atom: NAME | NUMBER | "(" expr ")"
""",
    """let ^1one = 1;;
let rec ^2add ^3x ^4y = let ^5z = ~3x + ~1one in ~2add ~5z (fun ^6x -> ~6x + ~4y);;
let two = ~2add ~0z ~0x;;""",
)

style(
    "rust",
    """
start: item*
?item: function | structure | constant
function: "pub"? "fn" NAME "(" [parameter ("," parameter)*] ")" ["->" ty] block
parameter: "mut"? NAME ":" ty
structure: "pub"? "struct" NAME "{" [field ("," field)*] "}"
field: NAME ":" ty
constant: "const" NAME ":" ty "=" expression ";"
ty: "&"? NAME ["<" ty ">"]
block: "{" statement* [expression] "}"
?statement: "let" "mut"? NAME [":" ty] "=" expression ";" -> let_statement | expression ";"
  | "while" expression block -> while_loop
?expression: operand | expression ("+" | "=") operand
?operand: NAME | NUMBER | operand "." NAME -> member | operand "(" [expression ("," expression)*] ")" -> call
""",
    """pub struct ^1Size { ^2width: u32 }
const ^3MOST: u32 = 9;
pub fn ^4grow(^5size: &~1Size, mut ^6by: u32) -> ~1Size {
  let ^7by = ~6by + ~3MOST;
  let mut ^8next: ~1Size = ~4grow(~5size, ~7by);
  ~8next.~2width
}""",
)

style(
    "go",
    """
start: top*
?top: "func" NAME "(" [arg ("," arg)*] ")" [NAME] body -> func
  | "type" NAME "struct" "{" (arg ";")* "}" -> struct
  | "var" NAME NAME ";" -> var
arg: NAME NAME
body: "{" (line ";")* "}"
?line: NAME ":=" value -> short | NAME "=" value -> store | "return" value -> return | "if" value body -> if
?value: NAME | NUMBER | NAME "(" [value ("," value)*] ")" -> call | value "." NAME -> select
""",
    """type ^1Pair struct { ^2left int; }
var ^3total int;
func ^4first(^5p ~1Pair) int { ^6n := ~5p.~2left; ~3total = ~4first(~6n); return ~6n; }""",
)

style(
    "tables",
    """
start: (stmt ";")+
?stmt: create_table | create_view | select_stmt | update_stmt
create_table: "CREATE"i "TABLE"i table_name "(" column_def ("," column_def)* ")"
create_view: "CREATE"i "VIEW"i table_name "AS"i select_stmt
column_def: column_name data_type constraint*
data_type: "INT"i | "TEXT"i | "VARCHAR"i "(" NUMBER ")"
constraint: "PRIMARY"i "KEY"i | "REFERENCES"i table_name
select_stmt: [with_clause] "SELECT"i result ("," result)* "FROM"i table_ref join* ["WHERE"i expr]
with_clause: "WITH"i cte ("," cte)*
cte: NAME "AS"i "(" select_stmt ")"
result: "*" | expr ["AS"i alias]
table_ref: table_name [["AS"i] alias]
join: "JOIN"i table_ref "ON"i expr
update_stmt: "UPDATE"i table_name "SET"i column_name "=" expr ["WHERE"i expr]
?expr: operand | operand ("=" | "<") operand -> comparison
?operand: NUMBER | STRING | column_ref
column_ref: [table_name "."] column_name
table_name: NAME
column_name: NAME
alias: NAME
""",
    """create table ^1users (^2id int primary key, ^3age int);
create table ^4orders (owner int references ~1users);
create view ^5adults as select ~6u.~2id from ~1Users ^6u join ~4orders as ^7o on ~7o.owner = ~6u.id;
with ^8young as (select ~3age from ~1users) select * from ~8young join ~5adults on ~0u.id = 1;
update ~1users set ~3age = 1;""",
    lexer="dynamic",
)

style(
    "scheme",
    r"""
start: sexp*
?sexp: atom | list | "'" sexp -> quote
list: "(" sexp* ")" | "[" sexp* "]"
?atom: SYMBOL -> symbol | NUMBER -> number | STRING -> string
SYMBOL: /[^\s()\[\]'"\d;][^\s()\[\]'";]*/
%ignore /;[^\n]*/
""",
    """(define ^1limit 3)
(define (^2grow ^3n) (let ((^4m (+ ~3n 1))) (lambda (^5n) (~2grow ~5n ~4m ~1limit))))
(~2grow ~0n)""",
)

style(
    "machines",
    """
start: machine*
machine: "machine" NAME "{" (event | state)* "}"
event: "event" NAME ";"
state: ["initial"] "state" NAME "{" transition* "}"
transition: "on" NAME "->" NAME ";"
""",
    """machine door { event ^1push;
initial state ^2shut { on ~1push -> ~3open; } state ^3open { on ~1push -> ~2shut; } }""",
)

style(
    "messages",
    """
start: (message | enum | service)*
message: "message" NAME "{" field* "}"
field: ["repeated"] type NAME "=" NUMBER ";"
type: "string" | "int32" | NAME
enum: "enum" NAME "{" (NAME "=" NUMBER ";")* "}"
service: "service" NAME "{" rpc* "}"
rpc: "rpc" NAME "(" type ")" "returns" "(" type ")" ";"
""",
    """enum ^1Color { RED = 0; }
message ^2Car { ~1Color ^3color = 1; repeated ~4Wheel wheels = 2; }
message ^4Wheel { int32 size = 1; }
service Shop { rpc ^5Paint(~2Car) returns (~4Wheel); }""",
)

style(
    "calculator",
    """
start: line*
?line: NAME "=" sum -> assign | NAME "(" NAME ("," NAME)* ")" "=" sum -> define | "print" sum -> print
?sum: atom | sum "+" atom -> add
?atom: NUMBER -> number | NAME -> var | "[" NAME sum* "]" -> call
""",
    """^1a = 1
^2f(^3a, ^4b) = ~3a + ~4b
~1a = [~2f ~1a ~0b]""",
)

style(
    "javascript",
    """
start: statement*
?statement: ("let" | "const" | "var") declarator ("," declarator)* ";" -> variables
  | "function" NAME "(" [formals] ")" block -> function | "return" expression ";" -> return
  | "for" "(" ("let" | "const") NAME "of" expression ")" block -> for_of
  | "try" block "catch" "(" NAME ")" block -> try | expression ";" | block
declarator: NAME ["=" expression]
formals: NAME ("," NAME)*
block: "{" statement* "}"
?expression: operand | operand "=" expression -> assign | NAME "=>" expression -> arrow
?operand: NAME | NUMBER | operand "(" [expression ("," expression)*] ")" -> call | operand "." NAME -> member
  | "<" [pair ("," pair)*] ">" -> object
pair: NAME ":" expression
""",
    """let ^1a = 1, ^2b = ~1a;
function ^3f(^4list) {
  for (const ^5item of ~4list) { ~2b = ~3f(~5item, ^6a => ~6a); }
  try { ~0item; } catch (^7error) { ~7error; }
  return <~0a: ~1a>;
}""",
)

style(
    "java",
    """
start: class_declaration*
class_declaration: modifier* "class" NAME ["extends" NAME] class_body
class_body: "{" member* "}"
?member: field_declaration | method_declaration | constructor
modifier: "public" | "private" | "static"
field_declaration: modifier* type variable_declarator ("," variable_declarator)* ";"
variable_declarator: NAME ["=" expression]
method_declaration: modifier* (type | "void") NAME formal_parameters block
constructor: modifier* NAME formal_parameters block
formal_parameters: "(" [formal ("," formal)*] ")"
formal: ["final"] type NAME
type: (primitive | NAME) ("[" "]")*
!primitive: "int" | "boolean"
block: "{" statement* "}"
?statement: block | type variable_declarator ";" -> local | expression ";" -> expression_statement
  | "for" "(" type NAME ":" expression ")" statement -> foreach | "return" expression ";" -> return_statement
?expression: sum | postfix "=" expression -> assignment
?sum: postfix | sum "+" postfix -> addition
?postfix: NAME | NUMBER | "new" NAME arguments -> creation | postfix "." NAME -> access
  | postfix arguments -> invocation
arguments: "(" [expression ("," expression)*] ")"
""",
    """public class ^1Bag { private int ^2size = 0, ^3most;
  int ^4add(final ~1Bag ^5other, int[] ^6all) {
    for (int ^7each : ~6all) { ~2size = ~7each + ~5other.~3most; }
    ~1Bag ^8copy = new ~1Bag(~0each);
    return ~4add(~8copy, ~6all);
  } }
class Sack extends ~1Bag { }""",
)

style(
    "basic",
    r"""
start: (statement? _NL)*
?statement: "DIM"i NAME ["AS"i NAME] -> dim | ["LET"i] NAME "=" expr -> let | "PRINT"i expr -> print
  | "FOR"i NAME "=" expr "TO"i expr _NL body "NEXT"i -> for
  | "SUB"i NAME "(" [NAME ("," NAME)*] ")" _NL body "END"i "SUB"i -> sub | "CALL"i NAME "(" [expr] ")" -> call
body: (statement _NL)*
?expr: NAME | NUMBER | expr "+" NAME
_NL: /\n/
%import common.CNAME -> NAME
%import common.NUMBER
%ignore " "
""",
    """DIM ^1total AS Integer
SUB ^2add(^3n)
FOR ^4i = 1 TO ~3n
LET ~1total = ~1Total + ~4i
NEXT
END SUB
~1total = 0
CALL ~2add(~0n)
""",
    common="",
)

style(
    "ruby",
    """
start: statements
statements: (statement ";")*
?statement: "def" NAME ["(" param_list ")"] statements "end" -> method_def
  | "class" NAME statements "end" -> class_def | NAME "=" expr -> assignment
  | "while" expr "do" statements "end" -> while_loop | expr
param_list: NAME ("," NAME)*
?expr: NAME | NUMBER | expr "." NAME [block] -> send
block: "{" "|" param_list "|" statements "}"
""",
    """class ^1Cart def ^2total(^3items) ^4sum = 0; ~3items.each { |^5item| ~5item; ~4sum; };
~0item; end; end;
def ^6main ~1Cart.~2total; ~0sum; end; ~6main;""",
)

style(
    "haskell",
    """
start: (decl ";")*
?decl: NAME NAME* "=" exp [where] -> equation | "data" NAME "=" NAME ("|" NAME)* -> data
where: "where" "{" (decl ";")* "}"
?exp: "\\\\" NAME+ "->" exp -> abstraction | app
?app: aexp | app aexp
?aexp: NAME | NUMBER | "(" exp ")"
""",
    """^1twice ^2f ^3x = ~2f (~4g ~3x) where { ^4g ^5y = ~5y; };
^6one = ~1twice (\\^7a ^8b -> ~7a ~8b) ~0x; two = ~6one;""",
)

style(
    "typed-python",
    r"""
start: (_NEWLINE | statement)*
?statement: function | assignment _NEWLINE | "import" NAME _NEWLINE -> import_stmt | expression _NEWLINE
  | "while" expression ":" block -> while_stmt | "with" expression "as" NAME ":" block -> with_stmt
function: decorator* "def" NAME "(" [parameter ("," parameter)*] ")" ["->" type] ":" block
decorator: "@" NAME _NEWLINE
parameter: NAME [":" type] ["=" expression]
type: NAME ["[" type "]"]
assignment: target [":" type] "=" expression | target "+=" expression
target: NAME | NAME "." NAME | NAME "[" expression "]"
block: _NEWLINE _INDENT statement+ _DEDENT
?expression: NAME | NUMBER | NAME "(" [argument ("," argument)*] ")" -> call
  | "[" expression "for" NAME "in" expression "]" -> comprehension
?argument: expression | NAME "=" expression -> keyword
_NEWLINE: /(\r?\n[\t ]*)+/
%import common.CNAME -> NAME
%import common.NUMBER
%ignore " "
%declare _INDENT _DEDENT
""",
    """import ^1log
^2T = 1
@~1log
def ^3f(^4a: ~2T = ~2T) -> ~2T:
  ^5b: ~2T = [~6c for ^6c in ~4a]
  ~2T[~5b] = ~0c
  with ~3f(~0b=~5b) as ^7d:
    ~5b += ~7d
""",
    common="",
    indent=Indent(),
)

style(
    "clojure",
    r"""
start: form*
?form: defn | def | let | fn | application | SYMBOL | NUMBER | vector
defn: "(" "defn" SYMBOL params form* ")"
def: "(" "def" SYMBOL form ")"
let: "(" "let" bindings form* ")"
fn: "(" "fn" params form* ")"
params: "[" SYMBOL* "]"
bindings: "[" (SYMBOL form)* "]"
application: "(" form+ ")"
vector: "[" form* "]"
SYMBOL: /[a-z+][a-z0-9?-]*/
""",
    """(def ^1top 1)
(defn ^2go-on [^3a ^4b] (let [^5c (+ ~3a ~1top) ^6d ~4b] (fn [^7e] (~2go-on ~5c ~6d ~7e))))
(~2go-on ~0a ~0c)""",
)

style(
    "verilog",
    """
start: module*
module: "module" NAME "(" port ("," port)* ")" ";" item* "endmodule"
port: ("input" | "output") NAME
?item: "wire" NAME ("," NAME)* ";" -> net | "assign" NAME "=" expr ";" -> drive
  | NAME NAME "(" expr ("," expr)* ")" ";" -> instance
?expr: NAME | NUMBER | expr "&" NAME
""",
    """module ^1gate(input ^2a, output ^3y); wire ^4t, ^5u;
assign ~4t = ~2a & ~5u; assign ~3y = ~4t; endmodule
module top(input ^6a); ~1gate first(~6a, ~0t); endmodule""",
)

style(
    "shell",
    """
start: command*
?command: "set" NAME "to" value -> set
  | "function" NAME "with" NAME ("and" NAME)* "do" command* "done" -> function
  | "repeat" value "times" command* "done" -> repeat | "say" value -> say | "run" NAME -> run
?value: NAME | NUMBER | STRING
""",
    """set ^1greeting to "hi"
function ^2greet with ^3who and ^4how do say ~3who say ~4how say ~1greeting done
run ~2greet say ~0who""",
)

style(
    "plain-sql",
    """
start: (statement ";")*
statement: create_stmt | insert_stmt | query | drop_stmt
create_stmt: "CREATE"i "TABLE"i ["IF"i "NOT"i "EXISTS"i] NAME "(" column_defs ")"
column_defs: column_def ("," column_def)*
column_def: NAME TYPE ["NOT"i "NULL"i]
TYPE: "INTEGER"i | "TEXT"i | "REAL"i
insert_stmt: "INSERT"i "INTO"i NAME "(" NAME ("," NAME)* ")" "VALUES"i "(" value ("," value)* ")"
drop_stmt: "DROP"i "TABLE"i NAME
query: select_clause from_clause [where_clause]
select_clause: "SELECT"i column ("," column)*
from_clause: "FROM"i NAME [NAME]
where_clause: "WHERE"i column "=" value
column: NAME ["." NAME]
value: NUMBER | STRING | column
""",
    """CREATE TABLE IF NOT EXISTS ^1pets (^2name TEXT NOT NULL, ^3age INTEGER);
INSERT INTO ~1pets (~2name, ~3age) VALUES ("a", 1);
SELECT ~4p.~2name, ~3age FROM ~1pets ^4p WHERE ~3age = 1; SELECT ~0p FROM ~1pets WHERE ~0x = 1;
DROP TABLE ~1pets;""",
)

style(
    "kotlin",
    """
start: decl*
?decl: "fun" ["<" NAME ">"] NAME "(" [param ("," param)*] ")" [":" typeref] (block | "=" expr) -> fun
  | ("val" | "var") NAME [":" typeref] "=" expr -> property
  | "class" NAME ["(" [param ("," param)*] ")"] "{" decl* "}" -> class
param: NAME ":" typeref
typeref: NAME "?"?
block: "{" (decl | "return" expr)* "}"
?expr: NAME | NUMBER | expr "." NAME -> navigation | NAME "(" [expr] ")" -> call
""",
    """class ^1Dog(^2age: Int) { val ^3old = ~2age fun ^4bark(^5n: Int) = ~5n }
fun <T> ^6pet(^7dog: ~1Dog?): ~1Dog { val ^8x = ~7dog.~3old return ~6pet(~8x).~4bark }""",
)

style(
    "recursive-c",
    """
unit: external+
external: function | declaration
function: specifiers declarator compound
declaration: specifiers init_list? ";"
specifiers: storage specifiers? | type_spec specifiers?
storage: "static" | "extern" | "typedef"
type_spec: "int" | "char" | "void" | "long" | aggregate
aggregate: ("struct" | "union") NAME? "{" field+ "}" | ("struct" | "union") NAME
field: specifiers declarator ("," declarator)* ";"
init_list: init | init_list "," init
init: declarator | declarator "=" assignment
declarator: pointer? direct
pointer: "*" pointer?
direct: NAME | "(" declarator ")" | direct "[" NUMBER? "]" | direct "(" parameters? ")"
parameters: parameter | parameters "," parameter
parameter: specifiers declarator
compound: "{" item* "}"
item: declaration | statement
statement: compound | expression? ";" | "return" expression? ";" | "if" "(" expression ")" statement
  | "for" "(" (declaration | expression? ";") expression? ";" expression? ")" statement
expression: assignment | expression "," assignment
assignment: sum | unary ("=" | "+=") assignment
sum: unary | sum ("+" | "<") unary
unary: postfix | ("*" | "&" | "-") unary
postfix: primary | postfix "(" arguments? ")" | postfix "[" expression "]"
  | postfix "." NAME | postfix "->" NAME
arguments: assignment | arguments "," assignment
primary: NAME | NUMBER | STRING | "(" expression ")"
""",
    """struct ^1node { int ^2value; struct ~1node *next; };
static int ^3count = 0;
int twice(int ^9n);
int ^4sum(struct ~1node *^5head, int ^6n) {
  int ^7total = ~6n; char buffer[3];
  for (int ^8i = 0; ~8i < ~6n; ~8i += 1) ~7total = ~7total + ~5head->~2value;
  *~5head = ~4sum(~5head, ~0i); ~3count = 1; return ~7total; }
int m = ~0n;""",
    start="unit",
)

style(
    "simple-sql",
    """
start: (stmt ";")*
stmt: create | select | update | delete | index
create: CREATE TABLE table "(" column_defs ")"
index: CREATE "index"i NAME "on"i table "(" column ")"
column_defs: column_def "," column_defs | column_def
column_def: column type_name | "primary"i "key"i "(" column ")"
type_name: NAME ("(" NUMBER ")")?
select: SELECT columns "from"i tables where?
columns: "*" | column ("," column)*
tables: table ("," table)*
update: "update"i table "set"i assignment ("," assignment)* where?
delete: "delete"i "from"i table where?
assignment: column "=" value
where: "where"i condition ("and"i condition)*
condition: column ("=" | "<") value
value: NUMBER | STRING
table: NAME
column: NAME
CREATE: "create"i
TABLE: "table"i
SELECT: "select"i
""",
    """create table ^1t (^2id int, ^3name varchar(3), primary key (~2id));
create index i on ~1t (~3name);
update ~1t set ~3name = "a", ~0other = 1 where ~2id = 1 and ~0nope = 2;
select ~2id, ~3name from ~1t where ~3name = "b"; delete from ~1t where ~2id < 2;""",
)
style(
    "typed-lisp",
    r"""
start: toplevel*
?toplevel: definition | expression
definition: "(" "define" IDENT expression ")" -> define_value
  | "(" "define" "(" IDENT parameter* ")" body ")" -> define_function
parameter: IDENT
body: definition* expression+
?expression: NUMBER | IDENT -> variable | "(" "lambda" "(" parameter* ")" body ")" -> lambda
  | "(" ("let" | "let*") "(" binding+ ")" body ")" -> let
  | "(" "if" expression expression expression ")" -> if
  | "(" "set!" IDENT expression ")" -> set | "(" expression expression* ")" -> apply
binding: "(" IDENT expression ")"
IDENT: /[a-zA-Z+\-*<=>?!][\w+\-*<=>?!]*/
""",
    """(define ^1n 1) (define (^2f ^3a ^4b) (define ^5c ~3a) (let* ((^6d ~5c) (^7e ~6d))
(set! ~1n (~2f ~7e ~4b)) (lambda (^8x) ~8x))) (~2f ~0c ~0d)""",
)
style(
    "pyish",
    r"""
start: _NL* stmt*
stmt: simple_stmt _NL | compound_stmt
simple_stmt: assign | aug | expr_stmt | return_stmt | import_stmt | global_stmt
assign: targets "=" exprs
aug: target "+=" expr
targets: target ("," target)*
target: NAME | postfix "." NAME | postfix "[" expr "]"
exprs: expr ("," expr)*
expr_stmt: expr
return_stmt: "return" exprs?
import_stmt: "from" NAME "import" NAME ("," NAME)*
global_stmt: "global" NAME
compound_stmt: func | cls | loop | trial
func: "def" NAME parameters ":" block
parameters: "(" (parameter ("," parameter)*)? ")"
parameter: NAME -> plain | NAME "=" expr -> default | "*" NAME -> rest
cls: "class" NAME ("(" exprs ")")? ":" block
loop: "for" targets "in" expr ":" block
trial: "try" ":" block "except" expr "as" NAME ":" block
block: _NL _INDENT stmt+ _DEDENT
expr: postfix ("+" postfix)*
postfix: atom trailer*
trailer: "(" exprs? ")" | "." NAME | "[" expr "]"
atom: NAME | NUMBER | "(" exprs ")"
_NL: /(\r?\n[\t ]*)+/
%import common.CNAME -> NAME
%import common.NUMBER
%ignore " "
%declare _INDENT _DEDENT
""",
    """from m import ^1z
^2a, ^3b = 1, ~1z
class ^4K(~2a):
  def m(^5self, ^6c=~3b, *^7r):
    global ~2a
    ~5self.^8v = ~6c
    ~2a = ~7r[~6c]
    for ^9i in ~5self.~8v:
      ~3b[~9i] = ~4K(~0m)
""",
    common="",
    indent=Indent("_NL"),
)
