#compdef ratectl
_ratectl() {
  local -a answer proposals
  local line
  answer=("${(@f)$(${~words[1]} completion zsh -o text -- "${(@Q)words[2,CURRENT]}" 2>/dev/null)}")
  for line in "${(@)answer[2,-1]}"; do
    line=${${${line%%$'\t'*}//\\/\\\\}//:/\\:}:${line#*$'\t'}
    proposals+=("${line%:}")
  done
  (( $#proposals )) && _describe ratectl proposals
  [[ $answer[1] == files ]] && _files
  return 0
}
if [[ $funcstack[1] == _ratectl ]]; then _ratectl "$@"; else compdef _ratectl ratectl; fi
