"""Monte-Carlo studies, with the counts of `polarlab sim` and `polarlab run`."""

import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from . import _native
from ._code import Code
from ._decoder import MAX_THREADS, Decoder
from ._function import Function, checked
from ._keys import Pairs, as_count, as_flags, as_pairs, forward_warnings
from ._progress import Meter, Progress
from ._study import Study

AnyDecoder = str | Decoder | Function
AnyPath = str | os.PathLike[str]
Watcher = bool | Callable[[Progress], object]


def simulate(
    code: Code | Iterable[Code] | Mapping[str, Code],
    decoders: AnyDecoder | Iterable[AnyDecoder] | Mapping[str, AnyDecoder],
    *,
    out: AnyPath | None = None,
    force: bool = False,
    threads: int | None = None,
    backend: str | None = None,
    save_every: float | None = None,
    progress: Watcher = True,
    **keys: object,
) -> Study:
    """Measures error rates, as `polarlab sim` does.

    `code` and `decoders` each take a single item, a list, or a dict from labels to items. A decoder
    is one of these:

    - a spec, such as "ca-scl:list=8";
    - a `Decoder`, of which the kind and keys are used, but not what it has learned. The study
      leaves the file of its key `save` alone, if that exists and is not also the file of `load`;
    - a function from LLRs of shape (frames, E) to payloads of shape (frames, A). It may instead
      return a `Decoded`, or the payloads and a bool for each frame that says whether it passed.
      Threads call it in any order, so its answer for a frame must depend on that frame alone.

    `keys` are the command's flags, with `_` for `-`: `ebn0`, `esn0` or `probability`, `channel`,
    `modulation`, `frame_errors`, `max_frames`, `seed`, `method`, `study` and so on.

    With `out`, the run saves into that folder, and resumes from it unless `force` is set. Ctrl-C
    saves before it raises `KeyboardInterrupt`. `threads` defaults to all cores, and changes no
    count. `progress` is False for none, or a function to call about ten times a second.

    >>> study = simulate(Code(length=64, payload=32), ["sc"], ebn0=[2, 3], frame_errors=50)
    >>> [(row["ebn0_db"], row["frame_errors"]) for row in study.rows]
    [(2.0, 50), (3.0, 50)]
    """
    codes = _labelled_codes(code)
    with forward_warnings():
        natives = [(label, each._native) for label, each in codes]
        experiment = _native.Experiment(natives, as_flags(keys))
        _add_decoders(experiment, decoders, codes[0][1])
    with forward_warnings():
        return _run(experiment, progress, out, force, threads, backend, save_every)


def run(
    file: AnyPath,
    *,
    out: AnyPath | None = None,
    force: bool = False,
    threads: int | None = None,
    backend: str | None = None,
    save_every: float | None = None,
    progress: Watcher = True,
    **keys: object,
) -> Study:
    """Runs an experiment file, as `polarlab run` does. Without `out` it writes no folder.

    `keys`, such as `frame_errors` and `seed`, take the place of the file's. The other arguments
    are those of `simulate`.
    """
    with forward_warnings():
        experiment = _native.Experiment.from_file(os.fspath(file), as_flags(keys))
    with forward_warnings():
        return _run(experiment, progress, out, force, threads, backend, save_every)


def _labelled_codes(codes: Code | Iterable[Code] | Mapping[str, Code]) -> list[tuple[str, Code]]:
    if isinstance(codes, Mapping):
        labelled = list(codes.items())
    else:
        listed = list(codes) if isinstance(codes, Iterable) else [codes]
        labelled = [(str(code) if len(listed) > 1 else "", code) for code in listed]
    if not all(isinstance(code, Code) for _, code in labelled):
        raise TypeError("code must be a polarlab.Code, or a list or dict of them")
    return labelled


def _add_decoders(experiment: _native.Experiment, decoders: Any, code: Code) -> None:
    if isinstance(decoders, Mapping):
        labelled = list(decoders.items())
    elif isinstance(decoders, Iterable) and not isinstance(decoders, str):
        labelled = [(None, decoder) for decoder in decoders]
    else:
        labelled = [(None, decoders)]
    if not labelled:
        raise ValueError('there is no decoder: name one, as in ["cabp"]')
    for label, decoder in labelled:
        keys = as_pairs({"label": label})
        if isinstance(decoder, str):
            experiment.add_decoder(decoder, keys)
        elif isinstance(decoder, Decoder):
            _add_copy_of(experiment, decoder, keys)
        elif callable(decoder):
            name = label or getattr(decoder, "__name__", type(decoder).__name__)
            experiment.add_function(name, checked(decoder, name, code.payload))
        else:
            kind = type(decoder).__name__
            raise TypeError(f"a decoder is a spec, a polarlab.Decoder or a function, not {kind}")


def _add_copy_of(experiment: _native.Experiment, decoder: Decoder, keys: Pairs) -> None:
    frames, learned = decoder._native.memory()
    file = _file_at_risk(decoder)
    if file is None:
        experiment.add_decoder(decoder._spec, decoder._keys + keys)
    else:
        experiment.add_decoder_without_save(decoder._spec, decoder._keys + keys, decoder.label)
    notes = []
    if frames and learned:
        fix = "to start from what it has learned, save() it and give the key load"
        notes.append(f"{decoder.label} starts afresh in a study: {fix}")
    if file is not None:
        notes.append(f"{file} is left as it is: to replace it, give the study a spec with save")
    if notes:
        warnings.warn("; ".join(notes), stacklevel=4)


def _file_at_risk(decoder: Decoder) -> str | None:
    """The file of its key `save`, if a study would replace that with an unrelated learner."""
    save, load = decoder.keys.get("save"), decoder.keys.get("load")
    if save is None or not os.path.exists(save):
        return None
    is_loaded = load is not None and os.path.realpath(load) == os.path.realpath(save)
    return None if is_loaded else save


def _run(
    experiment: _native.Experiment,
    progress: Watcher,
    out: AnyPath | None,
    force: bool,
    threads: int | None,
    backend: str | None,
    save_every: float | None,
) -> Study:
    if out == "":
        raise ValueError('out is empty: name a folder, such as "."')
    options = {
        "out": None if out is None else os.fspath(out),
        "force": force,
        "threads": None if threads is None else as_count("threads", threads, 1, MAX_THREADS),
        "backend": backend,
        "save_every": save_every,
    }
    meter = Meter()
    watch = progress if callable(progress) else meter if progress else lambda _: None

    def report(*state: Any) -> None:
        # A run can take days or end in Ctrl-C, so its warnings do not wait for its results.
        for message in _native.take_warnings():
            meter.clear()
            warnings.warn(message, stacklevel=4)
        watch(Progress(*state))

    try:
        return Study(**experiment.run(options, report))
    finally:
        meter.clear()
