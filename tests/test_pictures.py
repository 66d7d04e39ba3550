import base64
from xml.etree import ElementTree

import numpy as np
import pytest
from jupyter_client.manager import start_new_kernel
from matplotlib.backends.backend_agg import FigureCanvasAgg

import naive
from helpers import command, complaint, output
from unbordered import InputError, Runs, explain, plot, survey, words
from unbordered.methods.windows import SKIPPED, Track
from unbordered.pictures.windows import draw


def test_the_picture_shows_the_right_values():
    word = words.fibonacci(30)
    offsets = naive.offsets(word)
    _, curve, border_map = plot(word).axes[:3]
    assert curve.lines[0].get_xydata().tolist() == [
        [start, naive.longest_from(word, start)] for start in offsets[:-1]
    ]
    assert curve.lines[1].get_xdata().tolist() == naive.longest(word)[1]
    grid = border_map.images[0].get_array()
    for first, last in zip(*np.triu_indices(len(offsets) - 1, 1), strict=True):
        factor = word[offsets[first] : offsets[last + 1]]
        assert int(grid[last, first]) == min(naive.borders(factor), default=0)


@pytest.mark.parametrize(
    "text",
    [
        "a",
        "ab",
        Runs.parse("a^1e15"),
        words.assous_pouzet(10**15),
        words.thue_morse(20_000),
        range(50),
    ],
    ids=lambda text: type(text).__name__,
)
def test_texts_of_all_sizes(text, tmp_path):
    plot(text, tmp_path / "a.PNG")
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")


def test_a_genome_shows_its_windows_and_needs_no_array(monkeypatch):
    monkeypatch.delattr("unbordered.pictures.text.longest_from_each")
    word = words.random(600, "ACGT")
    curve = plot(word).axes[1]
    assert "windows of 60" in curve.get_ylabel()
    expected = [[at + 30, naive.longest(word[at : at + 60])[0]] for at in range(0, 541, 15)]
    assert curve.lines[0].get_xydata().tolist() == expected


def test_one_dip_is_seen_among_a_million_windows():
    values = np.full(10**6, 200)
    values[[456_789, 765_432]] = 1, 2  # Only the first gets the mark of the lowest.
    figure = draw([("x", Track(200, range(0, 200 * 10**6, 200), values))])
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    pixels = np.asarray(canvas.buffer_rgba())[::-1]
    for window, inked in [(765_432, True), (700_000, False)]:
        x, y = figure.axes[0].transData.transform((200 * window, 100)).astype(int)
        assert (pixels[y, x - 3 : x + 4, 0].min() < 128) == inked


def test_windows_draws_up_to_six_records(tmp_path):
    (tmp_path / "a.fa").write_text("".join(f">${name}$\nGATTACA\n" for name in "abcdefg"))
    call = "windows", tmp_path / "a.fa", "--plot", tmp_path / "a.svg", "--size"
    assert "no picture" in command(*call, 8)[2]
    assert not (tmp_path / "a.svg").exists()
    assert "first 6 records" in command(*call, 3)[2]
    assert (tmp_path / "a.svg").read_text().count("lowest: 3, from 0") == 6


def test_a_fresh_notebook_shows_pictures_and_results():
    manager, client = start_new_kernel(kernel_name="python3", startup_timeout=600)
    cells = "import unbordered as u; u.plot('ab')", "u.survey(4, 2)", "u.explain('abaab')"
    shown = []

    def note(message):
        if message["msg_type"] == "execute_result":
            shown.append(message["content"]["data"])

    try:
        for cell in cells:
            client.execute_interactive(cell, output_hook=note, timeout=600)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)
    picture, table, steps = shown
    assert base64.b64decode(picture["image/png"]).startswith(b"\x89PNG")
    assert table["text/plain"] == repr(survey(4, 2))
    assert steps["text/plain"] == str(explain("abaab"))


def test_a_small_median_gets_a_log_scale():
    assert plot(words.fibonacci(130_000)).axes[1].get_yscale() == "symlog"


def test_close_lengths_get_different_labels():
    lengths = [10**15, 10**15 - 1, 25 * 10**14 + 3, 1234567890123456]
    labels = plot(Runs(symbols="abab", lengths=lengths)).axes[0].texts
    assert [x.get_text() for x in labels] == ["1e15", "1e15−1", "2.5e15+3", "1234567890123456"]


def test_plot_reports_progress(tmp_path, monkeypatch):
    shares = []
    monkeypatch.setattr("unbordered.cli.messages.Progress.share", lambda _, x: shares.append(x))
    output("plot", "--runs", "(a^900 b a b)^3", "-o", tmp_path / "a.png")
    assert shares


def test_a_survey_plots_its_histogram():
    result = survey(8, 2)
    bars = plot(result).axes[0].patches
    assert [bar.get_height() * 256 for bar in bars] == pytest.approx(
        list(result.histogram.values())
    )


def test_names_and_symbols_stay_text(tmp_path):
    plot(["$\\bad{$", "<b>--", "\x1b", "_x"], tmp_path / "a.svg", title="$\\frac{$ </svg>\0")
    assert ElementTree.parse(tmp_path / "a.svg").getroot().tag.endswith("svg")


def test_refusals(tmp_path, monkeypatch):
    with pytest.raises(InputError, match="empty"):
        plot("")
    with pytest.raises(InputError, match=r"\.pdf, \.png"):
        plot("ab", tmp_path / "a.txt")
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    with pytest.raises(ImportError, match=r"\[plot\]"):
        plot("ab")


def test_the_commands(tmp_path):
    (tmp_path / "a.fa").write_text(">x\nACCA\n>y\nGATTACA\n")
    call = "plot", tmp_path / "a.fa", "-o", tmp_path / "a.svg"
    assert "--record 'x'" in complaint(*call)
    assert "no record named 'z'" in complaint(*call, "--record", "z")
    assert not (tmp_path / "a.svg").exists()
    assert command(*call, "--record", "y") == (0, "", "")
    assert "7 symbols in 6 runs" in (tmp_path / "a.svg").read_text()
    assert command("survey", 6, "--plot", tmp_path / "s.png")[0] == 0
    assert (tmp_path / "s.png").stat().st_size > 1000


@pytest.mark.parametrize(
    ("name", "start"), [("a.PDF", b"%PDF"), ("a.eps", b"%!PS"), ("a.jpg", b"\xff\xd8")]
)
def test_other_formats(tmp_path, name, start):
    output("counts", "--text", "abaab", "--plot", tmp_path / name)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_a_format_for_which_names_would_go_through_latex_is_refused(tmp_path):
    assert (
        ".pgf" not in complaint("plot", "--text", "ab", "-o", tmp_path / "a.pgf").split("one of")[1]
    )


@pytest.mark.parametrize("call", [["windows", "--size", 2], ["counts"]])
def test_a_picture_replaces_no_input_and_no_output(tmp_path, monkeypatch, call):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "a.svg").write_text("abab")
    (tmp_path / "link.svg").symlink_to("a.svg")
    for flags in (["--plot", "link.svg"], ["--plot", "b.svg", "-o", "./b.svg"]):
        assert command(*call, "a.svg", "--output", "tsv", *flags)[0] == 2
    assert command("survey", 3, "--output", "tsv", "--plot", "b.svg", "-o", "b.svg")[0] == 2
    assert ((tmp_path / "a.svg").read_text(), (tmp_path / "b.svg").exists()) == ("abab", False)


def test_skipped_windows_are_not_drawn(tmp_path):
    call = "windows", "--size", 4, "--plot", tmp_path / "a.svg", "--skip", "N", "--text"
    assert "no picture" in command(*call, "NNNNANAA")[2]
    output(*call, "NNNNACGTACAC")
    assert "lowest: 2, from 8" in (tmp_path / "a.svg").read_text()
    for count in (3, 3000):
        values = np.repeat([9, SKIPPED, 7], count)
        line = draw([("x", Track(9, range(3 * count), values))]).axes[0].lines[0]
        heights = line.get_ydata()
        assert (np.nanmin(heights), np.isnan(heights[len(heights) // 2])) == (7, True)
