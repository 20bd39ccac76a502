"""Lets an estimator open that was pickled with its client, when tokens were masked in pickles."""

from typing import NamedTuple


class Sealed(NamedTuple):
    """Such a token, which ended with the program that pickled it."""

    nonce: bytes
    masked: bytes
    signature: bytes
