"""The kernel and the magic, through Jupyter's protocol."""

import json
import os
import subprocess
import sys
from pathlib import Path

import jupyter_kernel_test
import pytest
from jupyter_client.manager import start_new_kernel

import gbs

HOSTILE = "<img src=x onerror=alert(1)> $x$"


@pytest.fixture(scope="module", autouse=True)
def installed(tmp_path_factory):
    prefix = tmp_path_factory.mktemp("prefix")
    subprocess.run([sys.executable, "-m", "gbs.kernel", "install", "--prefix", prefix], check=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setitem(os.environ, "JUPYTER_PATH", str(prefix / "share/jupyter"))
        yield


class TestProtocol(jupyter_kernel_test.KernelTests):
    kernel_name = language_name = "gbs"
    file_extension = ".gbs"
    code_hello_world = 'print("hello, world")'
    code_stderr = "ring R = QQ[x]; f = x^1/2"
    completion_samples = ({"text": "triang", "matches": {"triangulate"}},)
    complete_code_samples = ("1 + 1", "fn f(a) { a }")
    incomplete_code_samples = ("fn f(a) {", "[1,")
    code_generate_error = "1/0"
    code_execute_result = ({"code": "6 * 7", "result": "42"},)
    code_display_data = ({"code": "ring R = QQ[x, y]; plot(y = x^2); 1", "mime": "image/svg+xml"},)
    code_inspect_sample = "saturate"


class Notebook:
    def __init__(self, name):
        self.manager, self.client = start_new_kernel(kernel_name=name)

    def run(self, code, on_output=lambda message: None):
        """The type and the content of each output."""
        outputs = []

        def hear(message):
            if message["msg_type"] not in ("status", "execute_input"):
                outputs.append((message["msg_type"], message["content"]))
                on_output(message)

        self.client.execute_interactive(code, output_hook=hear, timeout=100, stop_on_error=False)
        return outputs

    def data(self, code):
        return self.run(code)[-1][1]["data"]


@pytest.fixture
def notebook(request):
    opened = Notebook(getattr(request, "param", "gbs"))
    yield opened
    opened.client.stop_channels()
    opened.manager.shutdown_kernel(now=True)


def test_each_kind_has_its_form(notebook):
    assert notebook.data("ring R = QQ[x, y]; x^2/2")["text/latex"] == r"$\displaystyle \frac{1}{2} x^{2}$"
    assert notebook.data("solve(<x^2 - 2, y>)")["text/html"].count("<tr>") == 3
    assert "$g_{3}" in notebook.data("steps(<x^2 - y, x*y - 1>)")["text/markdown"]
    assert set(notebook.data("(x + y + 1)^60")) == {"text/plain"}
    assert [kind for kind, _ in notebook.run("1; print(2); 3")] == ["display_data", "stream", "execute_result"]
    assert "saturate(I, J)" in notebook.run("?saturate")[0][1]["text"]
    assert "^^^" in notebook.run("groebnr(1)")[0][1]["traceback"][0]


def test_text_stays_text(notebook):
    notebook.run(f'ring R = QQ[x, y]; s = "{HOSTILE}"')
    for code in ("s", "[s, x]", "{a: s}", "dict([[s, 1]])"):
        assert set(notebook.data(code)) == {"text/plain"}
    assert "<code>&lt;img src=x onerror=alert(1)&gt; $x$</code>" in notebook.data("[{a: s}]")["text/html"]
    assert "<img" not in notebook.data("[{a: [s]}]")["text/html"] + notebook.data("plot(x, title: s)")["image/svg+xml"]


def test_completion_and_help_know_the_session(notebook):
    notebook.run("αβ = {first: 1}\n## Doubles.\nfn double(k) { 2k }")
    reply = notebook.client.complete("αβ.fi + 1", 5, reply=True, timeout=100)["content"]
    assert (reply["matches"], reply["cursor_start"], reply["cursor_end"]) == (["first"], 3, 5)
    assert (
        "Doubles."
        in notebook.client.inspect("double(len([1]), x", reply=True, timeout=100)["content"]["data"]["text/plain"]
    )
    assert not notebook.client.inspect("x", reply=True, timeout=100)["content"]["found"]


def test_long_work_shows_progress_and_can_be_interrupted(notebook):
    def interrupt(message):
        if message["msg_type"] == "display_data":
            notebook.manager.interrupt_kernel()

    outputs = notebook.run("load benchmarks; kept = 5; print(1); groebner(cyclic(11, GF(32003)))", interrupt)
    assert outputs[0][0] == "stream" and "F4" in outputs[1][1]["data"]["text/plain"]
    assert outputs[-2][1]["data"] == {"text/plain": ""} and outputs[-1][1]["evalue"] == "interrupted"
    assert notebook.data("kept")["text/plain"] == "5"


def test_the_example_notebook_runs(notebook):
    cells = json.loads((Path(__file__).parents[2] / "examples/tour.ipynb").read_text(encoding="utf-8"))["cells"]
    outputs = [notebook.run("".join(cell["source"])) for cell in cells if cell["cell_type"] == "code"]
    assert len(outputs) > 5 and all(kind not in ("error", "stream") for own in outputs for kind, _ in own)


@pytest.mark.parametrize("notebook", ["python3"], indirect=True)
def test_the_magic(notebook):
    notebook.run("%load_ext gbs\nimport gbs\nx, y = gbs.Ring('QQ', 'x, y').vars()\nf = x**2 - y")
    assert "text/latex" in notebook.data("%%gbs -i f -o G\nuse f; G = groebner(<f, y - 4>); G")
    assert notebook.data("G[1] == x**2 - 4")["text/plain"] == "True"
    assert "text/latex" in notebook.data("G") and "text/html" in notebook.data("gbs.Ideal(G).solve()")
    assert notebook.run("%%gbs --timeout 0.1\nwhile true {}")[-1][1]["traceback"][0].startswith(
        "error: the time budget"
    )


def test_objects_show_themselves():
    ideal = gbs.Ring("QQ", "x, y").ideal("x^2 - y", "x*y - 1")
    assert ideal._repr_latex_() == r"$\displaystyle \langle x^{2} - y,\; x y - 1 \rangle$"
    assert ideal.plot()._repr_svg_().startswith("<svg") and ideal.steps()._repr_markdown_()
