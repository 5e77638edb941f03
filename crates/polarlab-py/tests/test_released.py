"""The pickles and folders of the released package keep working."""

import pickle
import shutil
from pathlib import Path

import pytest
from polarlab import Code, Decoder, simulate

FIXTURES = Path(__file__).parent / "fixtures" / "v2"
CODE = Code(length=32, payload=12, crc="crc6")


def test_released_pickles_carry_on_as_their_originals_did():
    with (FIXTURES / "objects.pickle").open("rb") as file:
        objects, sequel = pickle.load(file), pickle.load(file)
    assert objects["code"] == CODE
    assert objects["decoder"].decode(sequel["llrs"]).payload.tolist() == sequel["decoder"]
    assert objects["learner"].decode(sequel["llrs"]).iterations.tolist() == sequel["learner"]
    assert [objects["bandit"].select() for _ in range(20)] == sequel["bandit"]


def test_a_released_folder_resumes_with_its_warnings(tmp_path):
    def run(spec, progress=False):
        decoders = {"own": Decoder(CODE, spec).decode, "near-ml": "near-ml"}
        return simulate(CODE, decoders, ebn0=3.3, frame_errors=3, out=tmp_path, progress=progress)

    def stop(_):
        raise KeyboardInterrupt

    shutil.copy(FIXTURES / "study" / "state.json", tmp_path)
    seen = []
    with pytest.warns(UserWarning, match='"own" are recognised|correction to "near-ml"') as warned:
        study = run("sc", seen.append)
    assert [warning.filename for warning in warned] == [__file__] * 2
    assert (study.rows[0]["ebn0_db"], seen[-1].frames) == (1.1 * 3, 0)
    with pytest.warns(UserWarning, match="near-ml"), pytest.raises(KeyboardInterrupt):
        run("sc", stop)
    with pytest.raises(ValueError, match='"own" has changed'):
        run("ca-scl")
