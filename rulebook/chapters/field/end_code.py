"""The code that ends work by telephone. The book holds only a slow, salted hash of it."""

import hashlib
import hmac
from functools import lru_cache

from rulebook.identifiers import visible

DIGITS = 9
SALT = 8


@lru_cache(maxsize=100)
def seal_of(code: str, salt: str) -> str:
    digits = visible(code).replace(" ", "").replace("-", "").encode()
    return salt + hashlib.scrypt(digits, salt=salt.encode(), n=2**12, r=8, p=1, dklen=16).hex()


def opens(code: str, seal: str) -> bool:
    return hmac.compare_digest(seal_of(code, seal[:SALT]).encode(), seal.encode())
