"""Why a text does not parse: the rules that came nearest to applying, and what stopped each."""

from gig_lsp.features.why_not.explanations import Explanation, explanation, explanation_near
from gig_lsp.features.why_not.near_rule import NearRule

__all__ = ["Explanation", "NearRule", "explanation", "explanation_near"]
