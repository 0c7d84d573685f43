import ast
from pathlib import Path

ROOT = Path(__file__).parents[2]


def compiled_sources():
    setup = ast.parse((ROOT / "setup.py").read_text(encoding="utf-8"))
    listing = next(each for each in setup.body if ast.unparse(each).startswith("HOT_MODULES"))
    return [path for pattern in ast.literal_eval(listing.value) for path in (ROOT / "gig_lsp").glob(pattern)]


def test_no_compiled_module_counts_on_a_generator_expression_being_lazy():
    """mypyc makes a list of one, unless it goes straight into a built-in such as `next` or `any`."""
    found = []
    for path in compiled_sources():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            cuts_short = isinstance(node, ast.Call) and ast.unparse(node.func) in (
                "islice",
                "takewhile",
                "zip",
            )
            kept = (
                node.args if cuts_short else [node.value] if isinstance(node, ast.Assign | ast.Return) else []
            )
            found += [f"{path.name}:{each.lineno}" for each in kept if isinstance(each, ast.GeneratorExp)]
    assert len(compiled_sources()) > 50
    assert found == []
