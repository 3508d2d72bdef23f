"""The Jupyter kernel. `python -m gbs.kernel install --sys-prefix` registers it."""
