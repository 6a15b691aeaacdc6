# rocstata: Stata lines without quotes, and tab completion, for an interactive bash.
# Enter first puts the Stata part of a ROC command in quotes, so bash never reads it bare.

_rocstata_enter() {
    # A second Enter before the next prompt belongs to a here-document, a loop or `read`.
    if [[ -n ${_rocstata_entered-} && ${PROMPT_COMMAND[*]-} == *_rocstata_entered=* ]]; then return 0; fi
    _rocstata_entered=1
    local commands='rocstata @COMMANDS@' quoted
    local start="(^|[[:space:];&|])(${commands// /|})[[:space:]]"
    # In a subshell, to leave the user's BASH_REMATCH alone.
    if [[ $READLINE_LINE != *roc* ]] || ! ([[ $READLINE_LINE =~ $start ]]); then return 0; fi
    quoted=$(@CALLBACK@ --quote="$READLINE_LINE") || quoted=
    READLINE_LINE=$quoted
    READLINE_POINT=${#quoted}
}

_rocstata_complete() {
    mapfile -t COMPREPLY < <(@CALLBACK@ --complete "${COMP_LINE:0:COMP_POINT}" "$2" 2>/dev/null)
}

if [[ $- != *i* ]]; then
    :
elif ((BASH_VERSINFO[0] < 4)); then
    echo 'rocstata: unquoted lines need bash 4 or later, or zsh' >&2
elif ! [[ -o emacs || -o vi ]]; then
    echo 'rocstata: unquoted lines need line editing; run set -o emacs first' >&2
else
    for _rocstata_keymap in emacs vi-insert vi-command; do
        # The last argument keeps $_ as it was.
        bind -m "$_rocstata_keymap" -x '"\C-x\C-^": _rocstata_enter "$_"'
        bind -m "$_rocstata_keymap" '"\C-x\C-_": accept-line'
        bind -m "$_rocstata_keymap" '"\C-m": "\C-x\C-^\C-x\C-_"'
        bind -m "$_rocstata_keymap" '"\C-j": "\C-x\C-^\C-x\C-_"'
    done
    unset _rocstata_keymap
    if [[ ${PROMPT_COMMAND[*]-} != *_rocstata_entered=* ]]; then
        PROMPT_COMMAND=${PROMPT_COMMAND:+$PROMPT_COMMAND$'\n'}'_rocstata_entered='
    fi
    complete -o default -F _rocstata_complete rocstata @COMMANDS@
fi
