"""Registers the kernel, or starts it."""

import argparse
import json
import sys
import tempfile
from pathlib import Path


def install(arguments: list[str]) -> None:
    from jupyter_client.kernelspec import KernelSpecManager

    parser = argparse.ArgumentParser(
        prog="python -m gbs.kernel install", description="Registers the Jupyter kernel gbs."
    )
    place = parser.add_mutually_exclusive_group()
    place.add_argument("--user", action="store_true", help="for this user, which is the default")
    place.add_argument(
        "--sys-prefix", dest="prefix", action="store_const", const=sys.prefix, help="in this environment"
    )
    place.add_argument("--prefix", help="under this folder")
    prefix = parser.parse_args(arguments).prefix
    specification = {
        "argv": [sys.executable, "-m", "gbs.kernel", "-f", "{connection_file}"],
        "display_name": "gbs",
        "language": "gbs",
    }
    with tempfile.TemporaryDirectory() as scratch:
        # Its mode is copied, and that of a temporary folder admits no other user.
        folder = Path(scratch, "gbs")
        folder.mkdir()
        (folder / "kernel.json").write_text(json.dumps(specification, indent=1), encoding="utf-8")
        print(
            "installed in", KernelSpecManager().install_kernel_spec(str(folder), "gbs", user=not prefix, prefix=prefix)
        )


def main() -> None:
    try:
        from ipykernel.kernelapp import IPKernelApp
    except ImportError:
        sys.exit("the kernel needs ipykernel: pip install ipykernel")
    if sys.argv[1:2] == ["install"]:
        return install(sys.argv[2:])
    from ._kernel import GbsKernel

    IPKernelApp.launch_instance(kernel_class=GbsKernel)


if __name__ == "__main__":
    main()
