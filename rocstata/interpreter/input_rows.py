"""`input`, whose rows are the lines up to `end`."""

from rocstata.commands.data.entry import TypedRows
from rocstata.errors import StataError
from rocstata.interpreter.branches import statement_of
from rocstata.interpreter.macros import expand_macros
from rocstata.interpreter.session import Session
from rocstata.syntax.calls import Call
from rocstata.syntax.statements import LineError


def run(call: Call, session: Session) -> None:
    statement, transcript = statement_of(call, session), session.transcript
    entry = TypedRows(call.body, session.context)
    for row in statement.body or ():
        if transcript:
            transcript.echo(row.line, entry.row_count + 1)
        try:
            entry.add_row(expand_macros(row.line.text, session.context))
        except StataError as error:
            raise LineError(error, row.place) from None
    if transcript and statement.closing:
        transcript.echo(statement.closing, entry.row_count + 1)
    entry.finish()
