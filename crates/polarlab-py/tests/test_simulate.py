import json

import numpy as np
import polarlab
import pytest
from polarlab import Code, Decoder, Study, simulate
from support import SMALL, command, flags, noisy

CODE = Code(**SMALL)
EXPERIMENT = """
study = "reward"
code = { length = 32, payload = 12, crc = "crc6" }
channel = { ebn0_db = 1 }
stop = { steps = 20, runs = 2 }
decoder = [{ kind = "rl-cabp", actions = 4 }]
"""


def counts(row):
    return [row[name] for name in ["frames", "frame_errors", "bit_errors", "fer"]]


@pytest.mark.parametrize(
    "keys",
    [
        {"ebn0": "1:1:3", "frame_errors": 30, "seed": 5},
        {"esn0": 7.5, "modulation": "qam16", "max_frames": 500},
        {"channel": "bec", "probability": 0.4, "frame_errors": 10},
        {"ebn0": "0,4,5", "min_fer": 0.1, "frame_errors": 10},
    ],
)
def test_counts_are_the_commands(keys):
    study = simulate(CODE, ["sc", Decoder(CODE, "ca-scl", list=2)], **keys)
    decoders = ["--decoder=sc", "--decoder=ca-scl:list=2"]
    assert study.to_csv() == command("sim", *flags(SMALL | keys), *decoders, "--format=csv")


def test_rows_hold_numbers_as_numbers_and_labels_as_given():
    study = simulate(CODE, {"8": "sc", "=a, b": "sc"}, ebn0=np.array([1.0]), frame_errors=1e1)
    assert [row["decoder"] for row in study.rows] == ["8", "=a, b"]
    kinds = [type(study.rows[0][name]) for name in ["ebn0_db", "frames", "fer"]]
    assert kinds == [float, int, float]


def test_several_codes_have_the_counts_of_each_alone():
    codes = {"short": Code(length=32, payload=16), "long": CODE}
    rows = simulate(codes, "sc", ebn0=2).rows
    assert [row["code"] for row in rows] == ["short", "long"]
    assert counts(rows[1]) == counts(simulate(CODE, "sc", ebn0=2).rows[0])


def test_a_file_runs_as_it_does_from_the_command(tmp_path):
    file, out = tmp_path / "study.toml", tmp_path / "out"
    file.write_text(EXPERIMENT)
    study = polarlab.run(file, out=out, runs=3)
    assert study.to_csv() == command("run", file, "--runs=3", "--out", out, "--format=csv")
    assert study.learning[-1]["average_reward"] == study.rows[0]["average_reward"]
    assert Study.read(out).rows == study.rows


def test_a_run_that_is_stopped_resumes(tmp_path):
    def stop(progress):
        raise KeyboardInterrupt

    keys = {"ebn0": 2, "frame_errors": 2000}
    simulate(CODE, "sc", ebn0=2, frame_errors=5, out=tmp_path)
    assert (tmp_path / "fer.svg").exists()
    with pytest.raises(KeyboardInterrupt):
        simulate(CODE, "sc", **keys, out=tmp_path, progress=stop)
    assert simulate(CODE, "sc", **keys, out=tmp_path).rows == simulate(CODE, "sc", **keys).rows
    seen = []
    simulate(CODE, "sc", **keys, out=tmp_path, progress=seen.append)
    assert (seen[-1].fraction, seen[-1].frames) == (1, 0)
    with pytest.raises(ValueError, match="different experiment"):
        simulate(CODE, "sc", **keys, out=tmp_path, seed=2)


@pytest.mark.parametrize(("payload", "coded"), [(14, 50), (20, 100), (20, 300), (401, 1201)])
def test_a_function_gets_the_counts_of_the_decoder_that_it_calls(payload, coded):
    code = Code(nr="uci", payload=payload, coded=coded)
    decode = Decoder(code, "sc").decode
    functions = {
        "result": decode,
        "pair": lambda llrs: (decode(llrs).payload, decode(llrs).ok),
        "payloads": lambda llrs: decode(llrs).payload,
    }
    own, *rows = simulate(code, {"sc": "sc", **functions}, ebn0=1, frame_errors=20).rows
    assert all(counts(row) == counts(own) for row in rows)
    assert [row["failed_frames"] for row in rows] == [own["failed_frames"]] * 2 + [0]


def test_a_function_works_under_splitting():
    code = Code(length=32, payload=16)
    keys = {"ebn0": 5.5, "method": "splitting", "relative_error": 0.5}
    own, function = simulate(code, ["sc", Decoder(code, "sc").decode], **keys).rows
    counted = simulate(code, "sc", ebn0=5.5, frame_errors=100).rows[0]
    assert function["method"] == "splitting"
    assert own["fer"] == function["fer"]
    assert counted["fer"] / 2 < function["fer"] < counted["fer"] * 2


@pytest.mark.parametrize(
    ("function", "error", "message"),
    [
        (lambda llrs: {}["mine"], KeyError, "mine"),
        (lambda llrs: None, TypeError, "real numbers"),
        (lambda llrs: llrs < 0, ValueError, "26 payload bits"),
        (lambda llrs: llrs[:1, :26] < 0, ValueError, "was given"),
        (lambda llrs: llrs[:, :26], ValueError, "0 or 1"),
    ],
)
def test_a_functions_mistake_ends_the_run(function, error, message):
    with pytest.raises(error, match=message):
        simulate(CODE, function, ebn0=1)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({}, "ebn0 is missing"),
        ({"ebn0": 1, "frame_erors": 5}, "frame_errors"),
        ({"ebn0": float("nan")}, "nan"),
        ({"ebn0": 1, "threads": 0}, "threads"),
        ({"ebn0": 1, "backend": "abacus"}, "scalar"),
    ],
)
def test_bad_keys_are_refused(keys, message):
    with pytest.raises(ValueError, match=message):
        simulate(CODE, "sc", **keys)


def test_a_trained_decoder_is_told_that_a_study_starts_afresh():
    learner = Decoder(CODE, "rl-cabp")
    learner.decode(np.ones(64))
    with pytest.warns(UserWarning, match="starts afresh"):
        simulate(CODE, learner, ebn0=1, frame_errors=1)


def steps(file):
    return json.loads(file.read_text())["learner"]["steps"]


def test_a_study_leaves_a_decoders_file_alone(tmp_path):
    file, keys = tmp_path / "learner.json", {"ebn0": 1, "out": tmp_path / "out"}
    learner = Decoder(CODE, "rl-cabp", actions=4, save=file)
    simulate(CODE, learner, **keys, frame_errors=2)
    assert steps(file) >= 2
    learner.decode(noisy(CODE, 40, 1)[1])
    learner.save()
    trained = file.read_text()
    for decoder in [learner, Decoder(CODE, "rl-cabp", actions=4, save=file)]:
        with pytest.warns(UserWarning, match="learner.json is left as it is") as warned:
            study = simulate(CODE, decoder, **keys, frame_errors=60)
        assert (warned[0].filename, study.rows[0]["decoder"]) == (__file__, learner.label)
        assert file.read_text() == trained
    simulate(CODE, Decoder(CODE, "rl-cabp", load=file, save=file), ebn0=1, frame_errors=2)
    assert steps(file) > json.loads(trained)["learner"]["steps"]


def test_saving_over_more_training_keeps_that_beside_the_file(tmp_path):
    file = tmp_path / "learner.json"
    simulate(CODE, f"rl-cabp:save={file}", ebn0=1, frame_errors=5)
    trained = file.read_text()
    with pytest.warns(UserWarning, match="more training"):
        Decoder(CODE, "rl-cabp", save=file).save()
    assert (steps(file), (tmp_path / "learner.replaced-1.json").read_text()) == (0, trained)


def test_a_folder_resumes_a_function_only_while_its_answers_stay(tmp_path):
    def clipping(limit):
        def own(llrs):
            return Decoder(CODE, "ca-scl").decode(np.clip(llrs, -limit, limit))

        return own

    def run(function, errors, **more):
        return simulate(CODE, function, ebn0=4, frame_errors=errors, **more).rows

    run(clipping(5), 2, out=tmp_path)
    saved = (tmp_path / "state.json").read_text()
    with pytest.raises(ValueError, match='the decoder "own" has changed'):
        run(clipping(4), 4, out=tmp_path)
    assert (tmp_path / "state.json").read_text() == saved
    assert run(clipping(5), 4, out=tmp_path) == run(clipping(5), 4)
    assert run(clipping(4), 4, out=tmp_path, force=True) == run(clipping(4), 4)


def test_a_point_is_the_same_however_it_is_spelled(tmp_path):
    spellings = [np.arange(3, 3.45, 0.1), "3:0.1:3.4", np.linspace(3, 3.4, 5)]
    assert spellings[0][3] != 3.3
    rows = simulate(CODE, "sc", ebn0=[3, 3.1, 3.2, 3.3, 3.4], frame_errors=5).rows
    for points in spellings:
        assert simulate(CODE, "sc", ebn0=points, frame_errors=5, out=tmp_path).rows == rows


def test_a_range_in_pythons_order_gets_a_warning():
    with pytest.warns(UserWarning, match="write 0:1:5"):
        simulate(CODE, "sc", ebn0="0:5:1", frame_errors=1)


@pytest.mark.parametrize("is_terminal", [False, True])
def test_progress_is_redrawn_only_on_a_terminal(is_terminal, capsys, monkeypatch):
    monkeypatch.setattr("polarlab._progress._QUIET_SECONDS", 0)
    monkeypatch.setattr("sys.stderr.isatty", lambda: is_terminal)
    simulate(CODE, "sc", ebn0=1)
    shown = capsys.readouterr().err
    assert "%" in shown
    assert shown.endswith("\r" if is_terminal else "\n")
    simulate(CODE, "sc", ebn0=1, progress=False)
    assert not capsys.readouterr().err


def test_results_go_to_pandas_and_matplotlib():
    from matplotlib.figure import Figure

    study = simulate(CODE, ["sc", "ca-scl"], ebn0=[2, 1, 20], max_frames=200)
    assert study.to_pandas()["fer"].tolist() == [row["fer"] for row in study.rows]
    ax = study.plot(Figure().subplots())
    assert [line.get_label() for line in ax.lines] == ["sc", "ca-scl"]
    assert ax.lines[0].get_xdata().tolist() == [1, 2]
    assert "ca-scl" in repr(study)


def test_a_function_that_changes_only_for_large_llrs_is_refused(tmp_path):
    code = polarlab.Code(length=32, payload=12)
    decoder = polarlab.Decoder(code, "sc")

    def wraps(llrs):
        return decoder.decode((llrs + 32) % 64 - 32)

    def clips(llrs):
        return decoder.decode(np.clip(llrs, -32, 32))

    keys = {"ebn0": [0, 13], "max_frames": 50, "out": tmp_path}
    polarlab.simulate(code, {"own": wraps}, **keys)
    with pytest.raises(ValueError, match='the decoder "own" has changed'):
        polarlab.simulate(code, {"own": clips}, **keys)
