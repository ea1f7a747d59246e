# bash completion for dvfsim. It needs nothing from the bash-completion package.

_dvfsim_options() {
    local scenario="--set --processors --alpha --platform --algorithm --out --json --help"
    case $1 in
    run | plan) echo "$scenario" ;;
    validate) echo "$scenario --schedule" ;;
    sweep) echo "$scenario --vary --jobs --shard" ;;
    merge | platform) echo "--json --help" ;;
    esac
}

_dvfsim_platforms() {
    local bin file
    bin=$(dirname "$(readlink -f "$(command -v "$1")")")
    for file in "$bin"/{,../share/dvfsim/}platforms/*.{yaml,xml}; do
        [[ -f $file ]] && basename "${file%.*}"
    done
}

_dvfsim() {
    local word=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]}
    local command=${COMP_WORDS[1]} choices=
    if ((COMP_CWORD == 1)); then
        choices="run plan validate sweep merge platform --help --version"
    elif [[ $previous == --algorithm ]]; then
        choices="best two-stage two-stage-fit migratory race"
    elif [[ $word == -* ]]; then
        choices=$(_dvfsim_options "$command")
    elif [[ $previous == --platform || $command == platform ]]; then
        choices=$(_dvfsim_platforms "${COMP_WORDS[0]}")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

# With no match, bash completes a file name.
complete -o default -F _dvfsim dvfsim
