"""Deciding what a line calls: a user's program, else a command of ours, else an ado-file."""

from rocstata.errors import Unsupported
from rocstata.interpreter.ado_files import ADO_PATH, AdoFiles, is_from_ado_file
from rocstata.interpreter.grammar import ADD_ON_CALL, PROGRAM_CALL
from rocstata.interpreter.lines import Unrecognized, first_word, is_ours, parse_command, program_called
from rocstata.runtime.context import Context
from rocstata.syntax.calls import Call
from rocstata.syntax.grammar import Grammar
from rocstata.syntax.options import Options


def call_of(text: str, context: Context, ado_files: AdoFiles) -> Call:
    """Parse a line. A name that is nowhere is unknown, not a slip, if a line that was not run may have defined it."""
    if program := program_called(text, context):
        return _call_by_name(ADD_ON_CALL if is_from_ado_file(program) else PROGRAM_CALL, text)
    try:
        return parse_command(text, context.settings.version)
    except (Unrecognized, Unsupported) as error:
        name = first_word(text)
        if not is_ours(name) and ado_files.defines(name):
            return _call_by_name(ADD_ON_CALL, text)
        if isinstance(error, Unrecognized):
            context.named.programs.marks.meet(name)
            context.marks.meet(ADO_PATH)
        raise


def _call_by_name(grammar: Grammar, text: str) -> Call:
    """The call of a program, which gets all that follows its name."""
    return Call(grammar, text, text.strip().removeprefix(first_word(text)).strip(), Options())
