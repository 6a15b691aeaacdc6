"""`if`, `else`, and bare braces."""

from rocstata.data.evaluate import evaluate_number
from rocstata.errors import StataError
from rocstata.interpreter.grammar import IF
from rocstata.interpreter.lines import first_word, grammar_of, split_condition
from rocstata.interpreter.session import Session
from rocstata.syntax.calls import Call
from rocstata.syntax.statements import Statement


def statement_of(call: Call, session: Session) -> Statement:
    """The running line with its block. Raises an error for a line that is typed alone, which has none."""
    if session.statement is None:
        hint = f"in a do-file, write {call.grammar.usage[0]}"
        raise StataError(f"{first_word(call.text)} is not allowed here", hint=hint)
    return session.statement


def run_braces(call: Call, session: Session) -> None:
    session.run_block(statement_of(call, session))


def run_if(call: Call, session: Session) -> None:
    statement = statement_of(call, session)
    condition, rest = split_condition(call.body)
    taken = evaluate_number(condition, session.context) != 0
    _branch(taken, rest, statement, session)
    session.context.frame.settle_else(not taken)


def run_else(call: Call, session: Session) -> None:
    """Run an `else`. It belongs to the last `if` of its block, even if other lines stand between the two."""
    statement, frame = statement_of(call, session), session.context.frame
    frame.marks.meet("else")
    taken = frame.runs_else
    if taken is None:
        raise StataError("else without a matching if", 199, "an else needs an if before it in the same block")
    _branch(taken, call.body, statement, session)
    if grammar_of(call.body) is not IF:
        frame.settle_else(None)
    elif not taken:
        frame.settle_else(False)


def _branch(taken: bool, text: str, statement: Statement, session: Session) -> None:
    if not text:
        raise StataError("{ required", 100, "end the line with { or with a command")
    if text.startswith("{") and text != "{":
        raise StataError("program error:  code follows on the same line as open brace")
    if taken:
        session.run_line(text)
    elif session.transcript:
        session.transcript.echo_rest(statement)
