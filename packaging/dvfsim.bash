# bash completion for dvfsim. It needs nothing from the bash-completion package.

_dvfsim_options() {
    local scenario="--set --processors --alpha --platform --algorithm --threads --out --json --help"
    local outside="--scheduler --scheduler-timeout"
    case $1 in
    run) echo "$scenario $outside" ;;
    plan) echo "$scenario" ;;
    validate) echo "$scenario --schedule" ;;
    compare) echo "${scenario/--algorithm /} $outside --jobs" ;;
    sweep) echo "$scenario $outside --jobs --vary --shard" ;;
    merge) echo "--partial --json --help" ;;
    platform) echo "--json --help" ;;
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
        choices="run plan validate compare sweep merge platform --help --version"
    elif [[ $previous == --algorithm ]]; then
        choices="best two-stage two-stage-fit migratory race fcfs easy sjbf conservative replan"
    elif [[ $word == -* ]]; then
        choices=$(_dvfsim_options "$command")
    elif [[ $previous == --platform || $command == platform ]]; then
        choices=$(_dvfsim_platforms "${COMP_WORDS[0]}")
    fi
    mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}

# With no match, bash completes a file name.
complete -o default -F _dvfsim dvfsim
