# rocstata: Stata lines without quotes, and tab completion, for an interactive zsh.
# Enter first puts the Stata part of a ROC command in quotes, so zsh never reads it bare.

_rocstata_enter() {
    emulate -L zsh
    local commands='rocstata @COMMANDS@' MATCH MBEGIN MEND match mbegin mend
    local start="(^|[[:space:];&|])(${commands// /|})[[:space:]]"
    [[ $CONTEXT == start && $BUFFER =~ $start ]] || return 0
    BUFFER=$(@CALLBACK@ --quote="$BUFFER") || BUFFER=
}

_rocstata_complete() {
    local -a found
    compset -P '*[^[:alnum:]_-]'
    found=(${(f)"$(@CALLBACK@ --complete "$LBUFFER" "$PREFIX" 2>/dev/null)"})
    if (( $#found )); then
        compadd -a found
    else
        PREFIX=$IPREFIX$PREFIX IPREFIX=
        _files
    fi
}

if [[ -o interactive && ! -o zle ]]; then
    echo 'rocstata: unquoted lines need line editing; run setopt zle first' >&2
elif [[ -o interactive ]]; then
    zmodload zsh/zle
    autoload -Uz add-zle-hook-widget
    add-zle-hook-widget line-finish _rocstata_enter
    if (( $+functions[compdef] )); then compdef _rocstata_complete rocstata @COMMANDS@; fi
fi
