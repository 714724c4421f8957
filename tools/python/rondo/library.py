"""Finds the LibTorch inside the torch package, and loads Rondo's C++ on top of it."""

import json
from functools import cache
from importlib import metadata, util
from pathlib import Path
from types import ModuleType

from .results import Json

FOLDER = Path(__file__).parent
BUILD: Json = json.loads((FOLDER / "build.json").read_text())


def torch_folder() -> Path:
    """LibTorch keeps its binary interface only within one minor version."""
    wanted = ".".join(BUILD["torch"].split(".")[:2])
    spec = util.find_spec("torch")
    found = metadata.version("torch") if spec else "none"
    if not spec or not spec.origin or not found.startswith(wanted + "."):
        raise ImportError(
            f"this rondo was built for torch {wanted}, and the installed torch is {found}; "
            f"run: pip install 'torch=={wanted}.*', or build rondo again for your torch with: "
            "pip install --no-build-isolation --no-deps"
        )
    return Path(spec.origin).parent


@cache
def loaded_torch() -> ModuleType:
    """torch, with Rondo's operations. Its import takes seconds, so it waits until it is used."""
    torch_folder()
    import torch

    torch.ops.load_library(str(FOLDER / "lib/librondo_python.so"))
    module: ModuleType = torch
    return module
