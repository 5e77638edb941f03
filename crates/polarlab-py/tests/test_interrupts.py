"""Each call would take far too long. A Python thread sends Ctrl-C, for which it needs the GIL."""

import json
import os
import subprocess
import sys

import pytest

PROGRAM = """
import os, signal, threading
import numpy as np, polarlab
signal.signal(signal.SIGINT, signal.default_int_handler)
code = polarlab.Code(length=128, payload=64, crc="crc24a")
slow = polarlab.Decoder(code, "rp-cabp", max_iterations=10_000)
learner = polarlab.Decoder(code, "rl-cabp", max_iterations=1000, save="learner.json")
long_code = polarlab.Code(length=32768, payload=16384, construction="ga")
llrs = np.tile(np.random.default_rng(0).standard_normal(128, np.float32), (100_000, 1))

def occupy(decoder):
    "Returns once another thread is well into a call."
    thread = threading.Thread(target=decoder.decode, args=[llrs], daemon=True)
    thread.start()
    thread.join(0.5)

def interrupt(call):
    threading.Timer(0.3, signal.raise_signal, [signal.SIGINT]).start()
    try:
        call()
    except KeyboardInterrupt:
        print("interrupted")

{lines}
os._exit(0)
"""


def output(folder, *lines):
    line = [sys.executable, "-u", "-c", PROGRAM.format(lines="\n".join(lines))]
    done = subprocess.run(
        line, capture_output=True, text=True, timeout=120, cwd=folder, check=False
    )
    return done.stdout + done.stderr


@pytest.mark.parametrize(
    "call",
    [
        "slow.decode(llrs)",
        "slow.decode(llrs, threads=2)",
        "polarlab.simulate(code, 'cabp', ebn0=9, max_frames=1e12, progress=False)",
        "polarlab.simulate(long_code, 'sc', ebn0='1:0.005:5', progress=False)",
        "polarlab.Decoder(code, 'rl-cabp', warmup_steps=1e9, warmup_ebn0_db=3)",
    ],
)
def test_ctrl_c_interrupts(call, tmp_path):
    assert output(tmp_path, f"interrupt(lambda: {call})") == "interrupted\n"


def test_ctrl_c_interrupts_the_wait_for_another_thread(tmp_path):
    lines = ["occupy(slow)", "interrupt(lambda: slow.decode(llrs[0]))"]
    assert output(tmp_path, *lines) == "interrupted\n"


def test_ctrl_c_interrupts_noise_that_follows_easy_frames(tmp_path):
    """The learner's steps count the frames of noise that were decoded before it stopped."""
    lines = [
        "learner = polarlab.Decoder(code, 'rl-cabp', max_iterations=10_000, save='learner.json')",
        "learner.decode(np.ones((5000, 128)))",
        "interrupt(lambda: learner.decode(llrs))",
        "learner.save()",
    ]
    assert output(tmp_path, *lines) == "interrupted\n"
    assert steps(tmp_path) < 200


def steps(folder):
    return json.loads((folder / "learner.json").read_text())["learner"]["steps"]


@pytest.mark.parametrize("threads", [1, 2])
def test_a_signal_handler_saves_the_decoder_that_it_interrupts(threads, tmp_path):
    lines = [
        "import pickle",
        "def handler(*_):",
        "    learner.save()",
        "    print(pickle.loads(pickle.dumps(learner)).label)",
        "    raise KeyboardInterrupt",
        "signal.signal(signal.SIGINT, handler)",
        "learner.decode(llrs[0])",
        f"interrupt(lambda: learner.decode(llrs, threads={threads}))",
    ]
    label = "rl-cabp:max_iterations=1000,save=learner.json"
    assert output(tmp_path, *lines) == f"{label}\ninterrupted\n"
    assert steps(tmp_path) > 0


def test_a_signal_handler_cannot_decode_with_the_decoder_that_it_interrupts(tmp_path):
    lines = [
        "signal.signal(signal.SIGINT, lambda *_: slow.decode(llrs[0]))",
        "interrupt(lambda: slow.decode(llrs))",
    ]
    assert "RuntimeError: a signal handler cannot decode" in output(tmp_path, *lines)


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this system cannot fork")
@pytest.mark.parametrize("call", ["learner.decode(llrs[0])", "learner.save()"])
def test_a_child_forked_during_a_call_is_refused_that_decoder_alone(call, tmp_path):
    lines = [
        "occupy(learner)",
        "if os.fork() == 0:",
        "    signal.alarm(100)",
        "    print(slow.decode(np.ones(128)).status)",
        f"    {call}",
        "os.wait()",
    ]
    shown = output(tmp_path, *lines)
    assert shown.startswith("ok\n")
    assert "RuntimeError: this process was forked while the decoder was in use" in shown
