"""A long choice between words becomes a trie in a table, which takes no time to compile."""

import struct
from itertools import groupby

from scriptlangs.core.native.runtime.tables import MIXER
from scriptlangs.gsc.regex import charsets
from scriptlangs.gsc.regex.nodes import Characters, Choice, Group, Repeat, Sequence, Term

# Its edges lead from the code of a character beyond ASCII to the symbol.
WIDE_NODE = 1 << 30
_FEWEST_WORDS = 40


class Trie:
    """A *symbol* numbers the characters that one letter matches. The root is node 0.

    `edges` is a hash table. A slot has a node and a symbol in 8 bytes, then in 4 each the next node
    and the rank, from 1, of the first word that ends there.
    """

    def __init__(self, words: list[list[str]], symbols: dict[str, int]) -> None:
        """The words' letters are among `symbols`."""
        children: dict[int, int] = {}
        ranks: dict[int, int] = {}
        for rank, word in enumerate(words, 1):
            node = 0
            for letter in word:
                node = children.setdefault(node << 32 | symbols[letter], len(children) + 1)
            ranks.setdefault(node, rank)
        self.has_prefixes = any(key >> 32 in ranks for key in children)
        self.ascii = struct.pack("<128I", *[symbols.get(each, 0) for each in charsets.ASCII])
        self.bits = (2 * (len(children) + len(symbols))).bit_length()
        self._slots: list[bytes | None] = [None] * (1 << self.bits)
        for key, child in children.items():
            self._place(key, child, ranks.get(child, 0))
        for character, symbol in symbols.items():
            self._place(WIDE_NODE << 32 | ord(character), symbol, 0)
        self.edges = b"".join([each or bytes(16) for each in self._slots])

    def _place(self, key: int, child: int, rank: int) -> None:
        index = key * MIXER % (1 << 64) >> 64 - self.bits
        while self._slots[index]:
            index = (index + 1) % len(self._slots)
        self._slots[index] = struct.pack("<QII", key, child, rank)


class WordList(Choice):
    trie: Trie | None = None


def with_word_lists(term: Term) -> Term:
    match term:
        case Sequence(at, terms):
            return Sequence(at, list(map(with_word_lists, terms)))
        case Group():
            return Group(**{**vars(term), "body": with_word_lists(term.body)})
        case Repeat(at, body, least, most, lazy):
            return Repeat(at, with_word_lists(body), least, most, lazy)
        case Choice(at, branches):
            options: list[Term] = []
            for are_words, run in groupby(branches, lambda each: bool(_letters_of(each))):
                row = list(run)
                trie = _trie_of(row) if are_words and len(row) >= _FEWEST_WORDS else None
                options += [WordList(at, row, trie)] if trie else map(with_word_lists, row)
            return Choice(at, options) if len(options) > 1 else options[0]
    return term


def _letters_of(term: Term) -> list[str]:
    """For each place in a word, the characters that it matches. Empty for any other term."""
    parts = term.terms if isinstance(term, Sequence) else []
    letters = [charsets.spellings(each) if isinstance(each, Characters) else "" for each in parts]
    return letters if all(letters) else []


def _trie_of(branches: list[Term]) -> Trie | None:
    """None if two letters have only some of their characters in common."""
    words = list(map(_letters_of, branches))
    letters = dict.fromkeys(letter for word in words for letter in word)
    symbols = {each: number for number, letter in enumerate(letters, 1) for each in letter}
    if len(symbols) < sum(map(len, letters)):
        return None
    return Trie([[letter[0] for letter in word] for word in words], symbols)
