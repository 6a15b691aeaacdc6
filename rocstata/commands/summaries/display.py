"""`display`: strings, values and the directives that place them."""

import re

from rocstata import limits
from rocstata.data.evaluate import evaluate_number, evaluate_once
from rocstata.data.functions import type_mismatch
from rocstata.errors import StataError, Unsupported
from rocstata.render import smcl
from rocstata.render.numbers import formatted, plain
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.expressions import parse_expression, parse_leading_expression
from rocstata.syntax.formats import parse_format, parse_string_format
from rocstata.syntax.scanning import (
    abbreviates,
    end_of_bracket,
    end_of_quote,
    partition,
    unquote,
    with_quote_closed,
)

_STYLES = ("text", "txt", "RESult", "ERRor", "INPut", "Red", "Yellow", "Green", "Blue", "White", "smcl")
_DIRECTIVES = ("_Newline", "_COLumn", "_Skip", "_Dup", "_char", "_Continue", "_asis", "_quote", "_Request")
_STYLE = re.compile(r"(as|in)\s+(\w+)")
_DIRECTIVE = re.compile(r"_[a-z]+(?![\w\[])")
_FORMAT = re.compile(r"% *[^\s\"`(]*")
_OPERATOR_AND_STRING = re.compile(r"""\s*(\+|[=!~<>]=|[<>])\s*("[^"]*")""")


def run(call: Call, context: Context) -> None:
    display = _Display(context, reads_smcl=True)
    display.take_all(with_quote_closed(call.body))
    continues = display.continues or display.text.endswith("{...}")
    context.console.write(display.shown[display.margin :] + ("" if continues else "\n"))


def displayed_text(items: str, context: Context) -> str:
    """The text for the items of a `display`, as a macro gets it: with any SMCL still in it."""
    display = _Display(context, reads_smcl=False)
    display.take_all(items)
    return display.text


class _Display:
    """Gathers the `text` of a display. Each method that takes text handles its first item, and returns the rest."""

    def __init__(self, context: Context, reads_smcl: bool) -> None:
        self.context, self.reads_smcl = context, reads_smcl
        # Blanks stand for what an earlier `_continue` left on the line, so that columns count from its start.
        self.margin = context.console.column if reads_smcl else 0
        self.text = " " * self.margin
        self.continues = self.as_is = False
        self.format = ""
        self.copies = 1

    @property
    def shown(self) -> str:
        """The text so far as it would be printed, with its SMCL carried out.

        A directive of SMCL may span items, as in `"{hline " n "}"`, so the text is always read whole.
        """
        return smcl.plain_text(self.text, self.context.settings.linesize) if self.reads_smcl else self.text

    def take_all(self, items: str) -> None:
        while items := items.lstrip():
            items = self.take(items)

    def take(self, text: str) -> str:
        if text.startswith(",,"):
            return text[2:]
        if text.startswith(","):
            self.add(" ")
            return text[1:]
        if style := _STYLE.match(text):
            if not any(abbreviates(style[2], spelling) for spelling in _STYLES):
                raise StataError(f"invalid '{style[0]}'", hint="the styles are text, result, error and input")
            self.as_is = self.as_is and style[2] != "smcl"
            return text[style.end() :]
        if layout := _FORMAT.match(text):
            self.format = layout[0].replace(" ", "")
            if not parse_string_format(self.format):
                parse_format(self.format)
            return text[layout.end() :]
        if word := _DIRECTIVE.match(text):
            for spelling in _DIRECTIVES:
                if abbreviates(word[0], spelling):
                    return self.directive(spelling.lower(), text[word.end() :])
        return self.value(text.removeprefix("="))

    def directive(self, name: str, text: str) -> str:
        if name == "_continue":
            self.continues = True
            return text
        if name == "_asis":
            self.as_is = True
            return text
        if name == "_quote":
            self.add('"')
            return text
        if name == "_request":
            raise Unsupported("_request() not allowed", hint="rocstata does not read from the keyboard")
        number, text = self.argument(name, text)
        if name == "_dup":
            self.copies = number
        elif name == "_char":
            if not 0 < number < 256:
                raise StataError("_char() must be between 1 and 255")
            self.add(chr(number))
        elif name == "_column":
            self.add(" " * (number - 1 - len(self.shown.rpartition("\n")[2])))
        else:
            self.add(("\n" if name == "_newline" else " ") * number)
        return text

    def argument(self, name: str, text: str) -> tuple[int, str]:
        if name not in ("_newline", "_skip"):  # after these, a blank and a parenthesis start the next item
            text = text.lstrip()
        if not text.startswith("("):
            if name not in ("_newline", "_skip"):
                raise StataError("invalid syntax", hint=f"write {name}(#)")
            return 1, text
        end = end_of_bracket(text, 0)
        number = evaluate_number(parse_expression(text[:end]), self.context)
        limits.MACRO_LENGTH.check(number)
        return int(max(number, 0)), text[end:]

    def value(self, text: str) -> str:
        end = end_of_quote(text, 0) if text else None
        value: float | str
        if end is not None:
            # A leading string is an item of its own: in `"change: " -1` the minus is a sign.
            value, rest = unquote(text[:end]), text[end:]
            if joined := _OPERATOR_AND_STRING.match(rest):
                hint = 'put an expression that starts with a string in parentheses: display ("a" + "b")'
                raise StataError(f"{self.text}{value}{joined[1]}{joined[2]} invalid name", hint=hint)
        else:
            before, percent, after = partition(text, "%")
            expression, unread = parse_leading_expression(before)
            value, rest = evaluate_once(expression, self.context), unread + percent + after
        self.add(_shown(value, self.format))
        self.format = ""
        return rest

    def add(self, text: str) -> None:
        text = smcl.escaped(text) if self.as_is and self.reads_smcl else text
        limits.MACRO_LENGTH.check(len(self.text) + len(text) * self.copies)
        self.text += text * self.copies
        self.copies = 1


def _shown(value: float | str, layout: str) -> str:
    """A value as `display` prints it in a format. A string ignores a format for numbers."""
    for_string = parse_string_format(layout) is not None
    if isinstance(value, str):
        return formatted(value, layout) if for_string else value
    if for_string:
        raise type_mismatch()
    return formatted(value, layout) if layout else plain(value, "%10.0g")
