"""Plain twins of the kernels that scan text."""

import re


def split_cells(text, delimiter):
    """The rows, the line of each, and the line of a quote that never closes, or 0."""
    ends = " \t\n" if delimiter == " " else delimiter + "\n"
    padding = " *" if delimiter == "\t" else "[ \t]*"
    plain, quoted = re.compile(f"[^{re.escape(ends)}]*"), re.compile(r'"((?:[^"]|"")*+)"')
    text += "\n"
    rows, lines, row, at, line = [], [], [], 0, 1
    while at < len(text):
        at = re.compile(padding).match(text, at).end()
        cell, after = plain.match(text, at)[0], plain.match(text, at).end()
        if text[at] == '"':
            match = quoted.match(text, at)
            end = match and (match.end() if delimiter == " " else re.compile(padding).match(text, match.end()).end())
            if match and text[end] in ends:
                cell, after = match[1].replace('""', '"'), end
            elif not match or "\n" in match[1]:
                return None, None, text.count("\n", 0, at) + 1
        row.append(cell.strip(" \t\n"))
        at = after + 1
        if text[after] == "\n":
            while row and not row[-1]:
                row.pop()
            if row:
                rows.append(row)
                lines.append(line)
            row, line = [], text.count("\n", 0, at) + 1
    return rows, lines, 0


def number_texts(texts):
    distinct = list(dict.fromkeys(texts))
    return [distinct.index(text) for text in texts], [texts.index(text) for text in distinct]


def to_integers(texts):
    return [int(text) if re.fullmatch(r"-?[0-9]{1,18}", text) else -(2**63) for text in texts]


def to_decimals(texts):
    plain = [re.fullmatch(r"[0-9]{1,15}", text.replace(".", "", 1)) for text in texts]
    return [float(text if match else "nan") for text, match in zip(texts, plain, strict=True)]


class Malformed(Exception):
    pass


def scan_newick(text):
    """The parent, label and length of each vertex of the first tree, in preorder."""
    return _Newick(text).tree()


class _Newick:
    def __init__(self, text):
        self.text, self.at, self.vertices = text, 0, []

    def tree(self):
        self.filler()
        while self.take(";"):
            self.filler()
        if self.at < len(self.text):
            self.subtree(-1)
            another = len(self.vertices) > 1 and self.text[self.at - 1 : self.at + 1] == "\n("
            self.require(another or self.take(r";|\Z") is not None)
        return self.vertices

    def subtree(self, parent):
        vertex = len(self.vertices)
        self.vertices.append(None)
        self.filler()
        if self.take(r"\("):
            self.subtree(vertex)
            while self.take(","):
                self.subtree(vertex)
            self.require(self.take(r"\)"))
        label, lengths = self.label(), []
        while self.take(":"):
            lengths.append(self.number())
        self.vertices[vertex] = (parent, label, lengths[0] if lengths else "")

    def label(self):
        self.filler()
        label = ""
        if quote := self.take("['\"]"):
            apostrophe = rf"{quote}(?![ \t\n])(?=[^(),:;\[\]]*{quote})"
            inside = self.take(rf"(?:{quote}{quote}|{apostrophe}|[^{quote}])*+")
            self.require(self.take(quote))
            if self.take(rf"(?= *[^(),:;\[\] \t\n#${{{quote}])") is None:
                self.end_word()
                return inside.replace(quote * 2, quote).replace("\n", "")
            label = quote + inside.replace("\n", "") + quote
        label += self.take(r"[^(),:;\[\]]*")
        while self.comment():
            label += self.take(r"[^(),:;\[\]]*")
        return label.replace("\n", "").strip(" \t")

    def number(self):
        self.filler()
        if self.take(r"(?i)(\n?[-+])?(infinity|inf|nan|na)"):
            self.end_word()
            return ""
        number = self.take(r"(\n?[-+])?(\n?[0-9])*(\n?\.(\n?[0-9])*)?")
        if re.search("[0-9]", number):
            number += self.take(r"(\n?[eE](\n?[-+])?(\n?[0-9])*)?")
        number = number.replace("\n", "")
        self.require(re.fullmatch(r"|[-+]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?", number))
        self.end_word()
        return number

    def end_word(self):
        self.filler()
        while self.take(r"(\{[^{}();]*\}|[#${])[^(),:;\[\] \t\n]*"):
            self.filler()
        self.require(self.take(r"(?=[(),:;\]]|\Z)") is not None)

    def filler(self):
        while self.take(r"[ \t\n]+") or self.comment():
            pass

    def comment(self):
        if not self.take(r"\["):
            return False
        while self.take(r"[^\[\]]+") or self.comment():
            pass
        self.require(self.take(r"\]"))
        return True

    def take(self, pattern):
        match = re.compile(pattern).match(self.text, self.at)
        self.at = match.end() if match else self.at
        return match and match[0]

    def require(self, condition):
        if not condition:
            raise Malformed
