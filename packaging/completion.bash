# shellcheck shell=bash
# Bash completion for formsql and formsql-testbed. Commands and options are read from --help.

_formsql() {
    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} word words command=()
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        [[ $word =~ ^[a-z]+$ ]] || break
        command+=("$word")
        [[ $word == cache ]] || break
    done
    [[ $previous == add && ($current == -* || $COMP_CWORD != 2) ]] && previous=
    case $previous in
        --format) words="table csv json jsonl markdown" ;;
        --fetch) words="narrow auto" ;;
        --matching) words="exact extended knowledge full" ;;
        --policy) words="lru mru lfu distance impact sieve gdsf" ;;
        add) words=$("$1" add --format csv 2>/dev/null | sed '1d; s/,.*//') ;;
        --preset) words="uni-uni uni-sem sem-uni sem-sem" ;;
        *)
            local help
            help=$("$1" "${command[@]}" --help 2>/dev/null)
            if [[ $current == -* ]]; then
                words=$(grep -oE '^  (-h,)?--[a-z-]+' <<<"$help" | sed 's/-h,//')
            else
                words=$(sed -nE '/^Commands:/,/^$/s/^  ([a-z]+) .*/\1/p' <<<"$help")
            fi
            ;;
    esac
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
}

complete -o default -F _formsql formsql formsql-testbed
