"""A page in each of several styles of language, laid out as their users do."""

from features.languages import BRACES, KEYWORDS, LISTS, QUERIES
from names.styles import STYLES
from support import lark_grammar

_COMMON = """
%import common.CNAME -> NAME
%import common (NUMBER, WS)
%import common.ESCAPED_STRING -> STRING
%ignore WS
"""
_SWITCHES = """
start: stmt*
stmt: "switch" "(" expr ")" "{" case* "}" | "if" "(" expr ")" stmt ["else" stmt] | "while" "(" expr ")" stmt
  | "do" stmt "while" "(" expr ")" ";" | "{" stmt* "}" | expr ";" | "break" ";" | "int" NAME ("," NAME)* ";"
case: ("case" expr | "default") ":" stmt*
?expr: term | expr ("=" | "+" | "&&") term
?term: NAME | NUMBER | term "(" [expr ("," expr)*] ")" | term "." NAME
"""
_BOURNE = r"""
start: (command? _NL)*
command: WORD+ | "if" WORD+ _END "then" body ("elif" WORD+ _END "then" body)* ["else" body] "fi"
  | "for" WORD "in" WORD+ _END "do" body "done" | "while" WORD+ _END "do" body "done"
body: _NL+ (command _NL+)+
_END: ";" | "\n"
_NL: "\n"
WORD: /[\w$.-]+/
%ignore " "
"""
_MARKUP = r"""
start: element
element: "<" NAME attribute* ">" (element | TEXT)* "</" NAME ">" | "<" NAME attribute* "/>"
attribute: NAME "=" STRING
TEXT: /[^<>\s][^<>]*/
"""
_ADA = """
start: unit*
unit: "procedure" NAME "is" decl* "begin" stmt+ "end" NAME ";"
decl: NAME ":" NAME ";"
stmt: NAME ":=" NAME ";" | "if" NAME "then" stmt+ ("elsif" NAME "then" stmt+)* ["else" stmt+] "end" "if" ";"
  | "while" NAME "loop" stmt+ "end" "loop" ";"
"""
SECTIONS = r"""
start: (_NL | feature)*
feature: "Feature:" TEXT _NL scenario+
scenario: "Scenario:" TEXT _NL step+
step: ("Given" | "When" | "Then") TEXT _NL
TEXT: /[a-z][^\n]*/
_NL: /\n\s*/
%ignore " "
"""
_FULL_LUA = r"""
start: block
block: statement* return_statement?
?statement: var ("," var)* "=" expressions | call | "do" block "end" | "while" exp "do" block "end"
  | "repeat" block "until" exp | "if" exp "then" block elseif_part* else_part? "end"
  | "for" names "in" expressions "do" block "end" | "function" NAME (("." | ":") NAME)* body
  | "local" "function" NAME body | "local" names ("=" expressions)? | "break" -> break
elseif_part: "elseif" exp "then" block
else_part: "else" block
return_statement: "return" expressions?
names: NAME ("," NAME)*
expressions: exp ("," exp)*
?exp: simple | exp operator simple
!operator: "+" | ".." | "==" | "and" | "or"
?simple: "nil" -> nil | "true" -> true | NUMBER | STRING | "function" body | prefix | table | "not" simple
?prefix: var | call
?var: NAME | prefix "." NAME
call: prefix (":" NAME)? "(" expressions? ")"
body: "(" names? ")" block "end"
table: "{" (field ("," field)* ","?)? "}"
field: NAME "=" exp | exp
%ignore /--[^\n]*/
"""
_LINE_ENDS = r"""
start: lines
lines: (statement? _NL)*
?statement: definition | klass | conditional | choice | attempt | NAME "=" expr -> assignment | expr
definition: DEF NAME ["(" [NAME ("," NAME)*] ")"] _NL lines END
klass: "class" NAME ["<" NAME] _NL lines END
conditional: "if" expr _NL lines elsif* otherwise? END
elsif: "elsif" expr _NL lines
otherwise: "else" _NL lines
choice: "case" expr _NL branch+ otherwise? END
branch: "when" expr _NL lines
attempt: "begin" _NL lines ["rescue" _NL lines] END
?expr: call | expr ("+" | "&&") _NL? call
?call: NAME | NUMBER | call "." NAME [block] | NAME "(" [expr] ")" | "[" _NL? (expr "," _NL?)* "]"
block: "do" ["|" NAME "|"] _NL lines END
DEF: "def"
END: "end"
_NL: /\n/
%import common.CNAME -> NAME
%import common.NUMBER
%ignore " "
%ignore /#[^\n]*/
"""
_YACC_STYLE = """
start: definitions
definitions: definition | definitions definition
definition: kind NAME "(" formals ")" compound | declaration | "enum" NAME "{" names "}" ";"
kind: "int" | "void"
formals: | kind NAME | formals "," kind NAME
names: NAME | names "," NAME
declaration: kind names ";" | kind NAME "=" initial ";"
initial: expr | "{" initials "}"
initials: initial | initial "," initials
compound: "{" "}" | "{" statements "}"
statements: statement | statement statements
statement: compound | declaration | expr ";" | selection | iteration | labelled | jump
selection: "if" "(" expr ")" statement | "if" "(" expr ")" statement "else" statement
  | "switch" "(" expr ")" statement
iteration: "for" "(" expr ";" expr ";" expr ")" statement
labelled: "case" expr ":" statement | "default" ":" statement
jump: "return" expr ";" | "break" ";"
expr: sum | NAME "=" expr
sum: atom | sum "+" atom
atom: NAME | NUMBER | NAME "(" arguments ")"
arguments: expr | arguments "," expr
"""
_VISUAL = r"""
start: (_NL | routine)*
routine: "Function"i NAME "(" ")" _NL body end_function
end_function: "End"i "Function"i _NL
body: (statement _NL)*
statement: NAME "=" NUMBER
  | "If"i NAME "Then"i _NL body ("ElseIf"i NAME "Then"i _NL body)* ["Else"i _NL body] end_if
  | "While"i NAME _NL body "Wend"i | "Do"i _NL body "Loop"i ["Until"i NAME]
  | "Select"i "Case"i NAME _NL option+ "End"i "Select"i
option: "Case"i NUMBER _NL body
end_if: "End"i "If"i
_NL: /\n+/
%import common.CNAME -> NAME
%import common.NUMBER
%ignore " "
"""
_MATCHING = """
start: item*
item: attribute* ("fn" NAME "(" [parameter ("," parameter)* ","?] ")" ["->" NAME] [bounds] block
  | "struct" NAME "{" (parameter ",")* "}" | "impl" NAME "{" item* "}")
attribute: "#[" NAME "]"
bounds: "where" (parameter ",")+
parameter: NAME ":" NAME
block: "{" statement* [expr] "}"
statement: "let" NAME "=" expr ";" | expr ";" | "while" expr block
?expr: postfix | expr ("+" | "&&") postfix
?postfix: NAME | NUMBER | postfix "." NAME | postfix "(" [expr ("," expr)* ","?] ")" | "|" NAME "|" block
  | "match" NAME "{" (NAME "=>" (expr "," | block))* "}" | "if" expr block ["else" block]
"""
_STYLE_SHEETS = r"""
start: rule*
rule: selector ("," selector)* "{" (declaration | rule)* "}" | "@media" NAME "{" rule* "}"
selector: ("." NAME | "#" NAME | NAME)+
declaration: "--" NAME ":" value ("," value)* ";"
value: (NAME | NUMBER)+
"""
_INLINED = """
start: _item*
_item: "say" _value | "set" NAME "to" _value | loop | test
loop: "times" _value _item* "end"
test: "when" _value _item* ["otherwise" _item*] "end"
_value: NAME | NUMBER | "yes"
"""

PAGES = {
    "inlined-statements": (
        lambda: lark_grammar(_INLINED + _COMMON),
        """\
say yes
times 3
  say a
  set a to 1
  when a
    say yes
    set b to a
  otherwise
    say b
  end
  say 2
end
set c to 3
""",
    ),
    "braces": (
        lambda: BRACES,
        """\
static int area(int w, int h) {
  // a comment with a {
  if (w < 1) {
    total = f(w,
              h);
  } else {
    total = [
      "}",
      2
    ];
  }
  return w +
    h;
}
int count;
""",
    ),
    "keywords": (
        lambda: KEYWORDS,
        """\
function area(w, h)
  if w then
    endless = 1
  elseif h then
    repeat
      h = h + 1
    until h
  else
    w = "end"
  end
  w = 2
end
h = 1
""",
    ),
    "lists": (lambda: LISTS, "(\n  (a b)\n  (c\n    d)\n  (1\n   2)\n)\n"),
    "definitions-in-lists": (
        STYLES["typed-lisp"].load,
        """\
(define (f a b)
  (define c a)
  (let ((d c)
        (e b))
    (set! d e)
    (lambda (x)
      x)))
(f 1 2)
""",
    ),
    "bodies-without-braces": (
        lambda: lark_grammar(_SWITCHES + _COMMON),
        """\
if (a)
  b = 1;
else
  b = 2;
while (a)
  if (b)
    c();
d();
if (a)
{
  b();
}
else
{
  c();
}
int a,
    b;
a = b;
""",
    ),
    "switches": (
        lambda: lark_grammar(_SWITCHES + _COMMON),
        """\
switch (a) {
  case 1:
    b();
    break;
  case 2:
  case 3:
    if (c) {
      d();
    }
    break;
  default:
    e();
}
do {
  a();
} while (b);
f();
""",
    ),
    "chains": (
        lambda: lark_grammar(_SWITCHES + _COMMON),
        """\
a = b()
  .c()
  .d();
e = f
  + g
  + h;
if (a &&
    b) {
  c();
}
""",
    ),
    "pascal": (
        STYLES["pascal"].load,
        """\
program demo;
const
  limit = 3;
var
  total, n: integer;
  step: real;
procedure add(n: integer);
begin
  while n do
  begin
    total := n;
    n := 0
  end;
  while n do
    n := 1;
  add(1)
end;
begin
  add(n)
end.
""",
    ),
    "lua": (
        STYLES["lua"].load,
        """\
local function f(a)
  for i = 1, a do
    if i then
      a = i
    else
      a = f(function(z)
        return z
      end)
    end
  end
  return a
end
b = 1
""",
    ),
    "basic": (
        STYLES["basic"].load,
        "SUB add(n)\n  FOR i = 1 TO n\n    PRINT i\n  NEXT\n  PRINT n\nEND SUB\nCALL add(1)\n",
    ),
    "ruby": (
        STYLES["ruby"].load,
        """\
class Cart
  def total(items)
    items.each { |item|
      item;
    };
    while items do
      sum = 0;
    end;
  end;
end;
""",
    ),
    "verilog": (
        STYLES["verilog"].load,
        "module gate(\n  input a,\n  output y\n);\n  wire t;\n  assign y = t;\nendmodule\n",
    ),
    "javascript": (
        STYLES["javascript"].load,
        "function f(a) {\n  try {\n    g(a);\n  } catch (e) {\n    return e;\n  }\n}\n",
    ),
    "ml": (
        STYLES["ml"].load,
        """\
let rec add x y =
  let z = x + y in
  let w =
    z + 1
  in
  if z then
    w
  else
    z;;
let one = 1;;
""",
    ),
    "queries": (
        lambda: QUERIES,
        """\
create table t (
  a int,
  b text
);
select a,
       b
from t
where a = 1;
select
  a,
  b
from
  t
where
  a = 1;
""",
    ),
    "bourne": (
        lambda: lark_grammar(_BOURNE),
        """\
for f in a b; do
  if test $f; then
    echo $f
  elif true; then
    finish
  else
    echo no
  fi
done
while true
do
  echo
done
""",
    ),
    "markup": (
        lambda: lark_grammar(_MARKUP + _COMMON),
        '<a>\n  <b c="d">\n    <e/>\n    <f>text</f>\n  </b>\n</a>\n',
    ),
    "ada": (
        lambda: lark_grammar(_ADA + _COMMON),
        """\
procedure main is
  n : integer;
begin
  while n loop
    if n then
      n := m;
    elsif m then
      m := n;
    end if;
  end loop;
end main;
""",
    ),
    "full-lua": (
        lambda: lark_grammar(_FULL_LUA + _COMMON),
        """\
local M = {
  size = 1,
  on = function(a)
    return a
  end,
  inner = {
    1,
  },
}
function M.run(a, b)
  local done = true
  for k, v in pairs(a) do
    if k == 1 and
      v then
      break
    elseif not v then
      -- nothing
      index = 1
    else
      if v then print(v) end
      print(k)
    end
  end
  repeat
    a = a + 1
  until a
  do
    local function g()
      return 1
    end
  end
  return done
end
M.run(1)
""",
    ),
    "line-ends": (
        lambda: lark_grammar(_LINE_ENDS),
        """\
class Cart < Base
  def total(items)
    sum = 0
    items.each do |item|
      if item
        sum = sum +
          item
      elsif other
        ending = 1
      else
        skip
      end
    end
    case sum
      when 0
        none
      when 1
        one
      else
        many
    end
    begin
      all = [
        1,
        2,
      ]
    rescue
      fail
    end
  end

  def empty
    0
  end
end
done = 1
""",
    ),
    "yacc-style": (
        lambda: lark_grammar(_YACC_STYLE + _COMMON),
        """\
enum color {
  red,
  green,
  blue
};
int table = {
  {1, 2},
  {3, 4},
  5
};
int sum(int a,
        int b,
        int c)
{
  int x,
      y,
      z;
  for (x = 0; x; x = x + 1)
    if (y)
      z = 1;
    else if (z)
      z = 2;
    else
      z = 3;
  switch (x) {
    case 1:
      y = 1;
      break;
    default:
      break;
  }
  return f(a,
           b);
}
int last;
""",
    ),
    "visual": (
        lambda: lark_grammar(_VISUAL),
        """\
Function main()
  If a Then
    b = 1
  ElseIf c Then
    While d
      e = 1
    Wend
  Else
    Do
      f = 1
    Loop Until g
  End If
  Select Case h
    Case 1
      i = 1
    Case 2
      i = 2
  End Select
End Function
""",
    ),
    "matching": (
        lambda: lark_grammar(_MATCHING + _COMMON),
        """\
#[debug]
struct Size {
  width: u32,
  height: u32,
}
impl Size {
  #[inline]
  fn grow(
    by: u32,
  ) -> Size {
    let all = items
      .iter()
      .map(|a| {
        a + 1
      })
      .sum();
    while all &&
      by {
      step();
    }
    match all {
      one => 1,
      two => {
        2
      }
      many => 3,
    }
  }
  fn pick(a: T)
  where
    T: Copy,
  {
    if a {
      1
    } else {
      2
    }
  }
}
""",
    ),
    "style-sheets": (
        lambda: lark_grammar(_STYLE_SHEETS + _COMMON),
        """\
h1,
.title {
  --font: serif, sans;
  --size: 1;
  .inner {
    --a: b;
  }
}
@media print {
  #main a,
  p {
    --a:
      b c,
      d;
  }
}
""",
    ),
}
