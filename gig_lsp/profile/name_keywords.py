"""The English keywords that settle what the shape of a phrase leaves open about its names."""

import re
from typing import Final

DECLARES: Final = re.compile(
    r"def\w*|fn|fun\w*|proc\w*|sub|method|macro|class|struct|enum|union|interface|trait|record|module|namespace"
    r"|type\w*|var\w*|val|let\*?|letrec|const\w*|local|my|dim|declare|create|alias|param\w*|data|signal|wire|reg"
)
CONTROLS: Final = re.compile(
    r"if|elif|elsif|elseif|else|unless|while|until|switch|match|case|when|return|new|call|goto|insert|into|update"
    r"|drop|alter|delete|from|join|references|extends|implements|raise|throw|print|not|and|or|end|on|using|use"
    r"|program|package|with|exec\w*|run|do|truncate"
)
THINGS: Final = re.compile(
    r"event|state|node|port|pin|role|actor|entity|label|channel|action|command|rpc|token|field|attribute|property"
)
"""A statement that is no more than one of these and a name declares that name."""
LOOPS: Final = re.compile(r"for\w*|each")
ANONYMOUS: Final = re.compile(r"lambda|fn|fun\w*|proc|λ|\\|\|")
CATCHES: Final = ("catch", "rescue")
ASSIGNS: Final = re.compile(r"set!?|setq|setf|assign")
SAYS_IT_DECLARES: Final = re.compile(r"(^|_)(def|decl|dcl|definition|declaration)$", re.IGNORECASE)
"""Of a rule's name."""
ARROWS: Final = ("=>", "->")
