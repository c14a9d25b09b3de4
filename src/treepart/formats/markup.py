"""Walks through XML with expat, without building a document and without ever expanding an entity."""

from collections.abc import Callable
from xml.parsers import expat

from treepart.errors import InputError
from treepart.formats import limits


class Walker:
    """A subclass hears of each element as it opens and closes. `path` holds the open ones, without prefixes."""

    def __init__(self) -> None:
        self.path: list[str] = []
        self._text: list[str] = []
        self._blank_lines = 0
        self._parser = expat.ParserCreate()

    def opened(self, name: str, attributes: dict[str, str]) -> None:
        raise NotImplementedError

    def closed(self, name: str, text: str) -> None:
        """`text` is what stands after the element's last child."""
        raise NotImplementedError

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber + self._blank_lines

    @property
    def text(self) -> str:
        """What stands since the last tag."""
        return "".join(self._text).strip()

    def walk(self, text: str) -> None:
        parser, body = self._parser, text.lstrip()
        self._blank_lines = text.count("\n", 0, len(text) - len(body))
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append
        refuse: Callable[..., None] = self._refuse_entity
        parser.EntityDeclHandler = parser.SkippedEntityHandler = refuse
        try:
            parser.Parse(body, True)  # as text, so that an encoding that it declares no longer applies
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code).replace("no element found", "the file ends too soon")
            raise InputError(f"line {error.lineno + self._blank_lines}: the XML is malformed: {cause}") from None
        except UnicodeEncodeError:
            raise InputError("the XML is malformed: it holds half of a surrogate pair") from None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self.path) >= limits.MAX_NESTING:
            raise InputError(f"line {self.line}: the nesting is deeper than the limit of {limits.MAX_NESTING:,}")
        name = name.rpartition(":")[2].lower()
        self.opened(name, attributes)
        self._text.clear()
        self.path.append(name)

    def _end(self, _: str) -> None:
        self.closed(self.path.pop(), self.text)
        self._text.clear()

    def _refuse_entity(self, name: str, *_: object) -> None:
        raise InputError(f"line {self.line}: the file uses the XML entity {name!r}, and entities are never expanded")
