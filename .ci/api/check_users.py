"""Type-checks the examples and integration tests of the released commits against today's crates.

It reuses what `cargo clippy --workspace --all-targets` has built, and so takes seconds.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

RELEASES = ["19dc175", "640722f"]
ROOT = Path(__file__).resolve().parents[2]


def output(*command: str) -> bytes:
    return subprocess.run(command, cwd=ROOT, check=True, stdout=subprocess.PIPE).stdout


def libraries() -> dict[str, Path]:
    """The compiled metadata of today's crates and of their direct dependencies, by name."""
    metadata = json.loads(output("cargo", "metadata", "--format-version=1"))
    wanted = set(metadata["workspace_members"])
    nodes = [node for node in metadata["resolve"]["nodes"] if node["id"] in wanted]
    wanted.update(*(node["dependencies"] for node in nodes))
    clippy = "cargo clippy --quiet --workspace --all-targets --message-format=json -- -D warnings"
    found = {}
    for message in map(json.loads, output(*clippy.split()).splitlines()):
        if message["reason"] == "compiler-artifact" and message["package_id"] in wanted:
            target, files = message["target"], message["filenames"]
            is_library = {"lib", "rlib"} & set(target["kind"]) and not message["profile"]["test"]
            # What build scripts use is compiled in full, and has an rlib too.
            if is_library and len(files) == 1:
                found[target["name"]] = Path(files[0])
    return found


def users_compile(release: str, rustc: list[str]) -> bool:
    if subprocess.run(["git", "cat-file", "-e", release], cwd=ROOT, check=False).returncode:
        print(f"SKIPPED: commit {release} is not in this clone. Run `git fetch --unshallow`.")
        return True
    with tempfile.TemporaryDirectory() as folder:
        archive = output("git", "archive", release, "crates")
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        patterns = ["examples/*.rs", "tests/*.rs", "tests/*/main.rs"]
        users = [file for each in patterns for file in Path(folder).glob(f"crates/*/{each}")]
        variables = {"CARGO_MANIFEST_DIR": "", "CARGO_BIN_EXE_polarlab": "", **os.environ}
        broken = 0
        for user in sorted(users):
            command = [*rustc, f"--out-dir={folder}", str(user)]
            broken += subprocess.run(command, cwd=ROOT, env=variables, check=False).returncode != 0
    print(f"{len(users) - broken} of the {len(users)} programs of {release} compile")
    return bool(users) and not broken


def main() -> int:
    found = libraries()
    rustc = ["rustc", "--edition=2024", "--emit=metadata", "--cap-lints=allow", "--test"]
    rustc += [f"-Ldependency={found['polar_code'].parent}"]
    rustc += [f"--extern={name}={file}" for name, file in found.items()]
    passed = [users_compile(release, rustc) for release in RELEASES]
    return int(not all(passed))


if __name__ == "__main__":
    sys.exit(main())
