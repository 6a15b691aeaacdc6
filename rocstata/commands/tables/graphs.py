from rocstata.syntax.grammar import Grammar

GRAMMARS: tuple[Grammar, ...] = ()
