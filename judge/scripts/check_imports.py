"""usage: python -I check_imports.py MAIN ROOTS

Fails if this Python cannot read a program's sources, or lacks a module that they are sure to import. It runs none of them.
"""
import ast
import importlib.util
import os
import sys

main, roots = sys.argv[1], sys.argv[2].split(os.pathsep)


def list_imports(node):
    """Yields the names that are imported, except under a `try` or an `if`, where the program may do without them."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom) and node.module:
        yield node.module
    elif not isinstance(node, (ast.Try, ast.If)) or "__name__" in ast.dump(getattr(node, "test", ast.Pass())):
        for child in ast.iter_child_nodes(node):
            yield from list_imports(child)


sources = [main]
for source in sources:
    with open(source, "rb") as file:
        try:
            tree = ast.parse(file.read())
        except SyntaxError as error:
            sys.exit(f"it cannot read line {error.lineno} of {os.path.basename(source)}")
    for name in list_imports(tree):
        stems = [os.path.join(root, *name.split(".")) for root in [os.path.dirname(source), *roots]]
        own = [path for stem in stems for path in (f"{stem}.py", f"{stem}/__init__.py") if os.path.isfile(path)]
        sources.extend(path for path in own[:1] if path not in sources)
        if not own and not any(map(os.path.isdir, stems)) and not importlib.util.find_spec(name.split(".")[0]):
            sys.exit(f"it has no module {name}")
