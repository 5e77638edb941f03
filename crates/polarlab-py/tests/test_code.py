import pickle

import numpy as np
import polarlab
import pytest
from polarlab import Code, Decoder
from support import SMALL, command, flags, noisy

CODES = [
    SMALL,
    {"length": 64, "payload": 32, "construction": "rm", "pac": 133},
    {"length": 64, "payload": 20, "crc": "8:0xD5", "coded": 56, "construction": "ga:2.5"},
    {"length": 64, "payload": 20, "shortened": "48-63", "payload_order": "bit-reversed"},
    {"nr": "dci", "payload": 40, "coded": 108, "rnti": 17921},
    {"nr": "uci", "payload": 401, "coded": 1201},
]


@pytest.mark.parametrize("keys", CODES)
def test_words_are_the_commands_and_the_generator_matrixs(keys, tmp_path):
    code = Code(**keys)
    payloads, _ = noisy(code, 5, 0)
    np.savetxt(tmp_path / "payloads.txt", payloads, "%d")
    lines = command("encode", *flags(keys), tmp_path / "payloads.txt").split()
    words = code.encode(payloads)
    assert ["".join(map(str, word)) for word in words] == lines
    offset = code.encode(np.zeros(code.payload))
    np.testing.assert_array_equal(words, (payloads @ code.generator_matrix + offset) % 2)
    assert pickle.loads(pickle.dumps(code)) == code


def test_the_generator_matrix_holds_the_transforms_rows_of_the_information_set():
    code = Code(length=16, payload=7)
    kernel = np.array([[1, 0], [1, 1]])
    transform = np.kron(np.kron(kernel, kernel), np.kron(kernel, kernel))
    np.testing.assert_array_equal(code.generator_matrix, transform[code.information_set])
    assert sorted([*code.information_set, *code.frozen_set]) == list(range(16))


def test_payloads_take_any_shape_and_type():
    code = Code(**SMALL)
    payloads, _ = noisy(code, 6, 0)
    words = code.encode(payloads)
    for dtype in [bool, np.int64, np.float16, ">u2"]:
        shaped = np.asfortranarray(payloads.reshape(2, 3, -1).astype(dtype))
        np.testing.assert_array_equal(code.encode(shaped), words.reshape(2, 3, -1))
    assert code.encode(payloads[:0]).shape == (0, 64)


@pytest.mark.parametrize("value", [2, -1, 256, 0.5, np.nan])
def test_a_value_that_is_no_bit_is_refused(value):
    with pytest.raises(ValueError, match=r"at \[1, 2\]: a bit is 0 or 1"):
        Code(length=8, payload=4).encode([[0, 1, 1, 0], [0, 1, value, 0]])


@pytest.mark.parametrize("keys", [{"length": 100}, {"crc": "crc17"}, {"payload": -3}])
def test_refusals_are_the_commands(keys):
    keys = {**SMALL, **keys}
    with pytest.raises(ValueError, match="--") as refusal:
        Code(**keys)
    assert str(refusal.value) in command("code", *flags(keys), status=2)


def test_a_wrong_key_or_type_is_refused():
    with pytest.raises(ValueError, match="did you mean length"):
        Code(lenght=8, payload=4)
    with pytest.raises(TypeError, match="crc takes"):
        Code(length=8, payload=4, crc=object())


def test_a_pickle_needs_no_frozen_set_file(tmp_path):
    file = tmp_path / "frozen.txt"
    file.write_text("0 1 2 3\n")
    pickled = pickle.dumps(Code(length=8, payload=4, construction=f"file:{file}"))
    file.unlink()
    assert pickle.loads(pickled).information_set.tolist() == [4, 5, 6, 7]


def test_a_code_with_dynamic_frozen_bits_of_ones_own_decodes():
    positions = Code(length=32, payload=12).information_set
    dynamic = {24: [15, 23], 20: [14, 15]}
    code = Code(length=32, payload=12, information_set=positions, dynamic_frozen_bits=dynamic)
    payloads, llrs = noisy(code, 50, 8)
    transform = Code(length=32, payload=32).generator_matrix
    inputs = code.encode(payloads) @ transform % 2
    np.testing.assert_array_equal(inputs[:, positions], payloads)
    np.testing.assert_array_equal(inputs[:, 24], inputs[:, 15] ^ inputs[:, 23])
    np.testing.assert_array_equal(Decoder(code, "ca-scl").decode(llrs).payload, payloads)


def test_only_a_study_takes_a_code_that_is_designed_at_each_point():
    code = Code(length=32, payload=16, construction="ga")
    assert len(polarlab.simulate(code, "sc", ebn0=[1, 2], frame_errors=5).rows) == 2
    with pytest.raises(ValueError, match="ga:"):
        code.encode([0] * 16)


def test_unsent_bits_and_taps_may_be_sequences():
    size = {"length": 32, "payload": 8, "construction": "5g"}
    for positions in (range(4), [3, 2, 1, 0], np.arange(4)):
        assert Code(**size, punctured=positions) == Code(**size, punctured="0-3")
    assert Code(**size, shortened=[]) == Code(**size)
    assert Code(**size, pac=[1, 0, 1, 1, 0, 1, 1]) == Code(**size, pac=133)
