import base64
import json
import struct

import pytest
import rfc8785
from hypothesis import example, given, settings
from hypothesis import strategies as st

from accounts.signing import canonical
from journal.proof import merkle
from journal.proof.notes import NoteError, NoteKey, open_note


@pytest.fixture
def vectors(shared):
    return lambda name: json.loads((shared / "vectors" / f"{name}.json").read_text())


def hashes(case, *names):
    proof = [base64.b64decode(node) for node in case["proof"] or ()]
    return proof, *(base64.b64decode(case[name] or "") for name in names)


def test_tree_hashes(vectors):
    tree = vectors("rfc6962_tree")
    leaves = [merkle.leaf_hash(bytes.fromhex(data)) for data in tree["leaf_inputs"]]
    assert [leaf.hex() for leaf in leaves] == tree["leaf_hashes"]
    roots = next(value for key, value in tree.items() if key.startswith("root"))
    assert [merkle.root_of(leaves[:size]).hex() for size in range(9)] == roots


def test_inclusion(vectors):
    for case in vectors("rfc6962_inclusion")["cases"]:
        proof, leaf, root = hashes(case, "leafHash", "root")
        holds = merkle.is_included(leaf, case["leafIdx"], case["treeSize"], proof, root)
        assert holds != case["wantErr"], case["file"]


def test_consistency(vectors):
    for case in vectors("rfc6962_consistency")["cases"]:
        proof, old, new = hashes(case, "root1", "root2")
        holds = merkle.is_consistent(case["size1"], case["size2"], old, new, proof)
        assert holds != case["wantErr"], case["file"]


def test_our_proofs_hold_for_every_small_tree():
    leaves = [merkle.leaf_hash(bytes([n])) for n in range(34)]

    def subtree(start, end):
        return merkle.root_of(leaves[start:end])

    for size in range(1, 35):
        for n in range(size):
            proof = merkle.inclusion_proof(subtree, n, size)
            assert merkle.is_included(leaves[n], n, size, proof, subtree(0, size))
            proof = merkle.consistency_proof(subtree, n + 1, size)
            assert merkle.is_consistent(n + 1, size, subtree(0, n + 1), subtree(0, size), proof)


def test_signed_notes(vectors):
    for case in vectors("signed_note_ed25519")["cases"]:
        keys = [NoteKey.parse(text) for text in case["vkeys"]]
        try:
            names = [key.name for key in open_note(case["note"], keys)[1]]
        except NoteError:
            names = None
        assert names == (case["verified_names"] if case["valid"] else None), case["name"]


def test_canonical_json(vectors):
    jcs = vectors("rfc8785_jcs")
    for case in jcs["cases"]:
        assert canonical(json.loads(case["input"])).hex() == case["output_hex"], case["name"]
    for case in next(value for key, value in jcs.items() if key.startswith("number")):
        (number,) = struct.unpack(">d", bytes.fromhex(case["ieee754_hex"]))
        assert canonical(number).decode() == case.get("output", case.get("expected"))


JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers(1 - 2**53, 2**53 - 1)
    | st.floats(allow_nan=False, allow_infinity=False)
    | st.text(),
    lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner),
    max_leaves=8,
)


@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(JSON)
@example({"".join(map(chr, range(256))): "\u2028\uffff", "\ue000": 1, "\U0001f682": 2})
@example({"".join(map(chr, range(256))): "\u2028\uffff", "\ue000": 1})
def test_the_quick_canonical_form_is_that_of_the_standard(value):
    assert canonical(value) == rfc8785.dumps(value)
