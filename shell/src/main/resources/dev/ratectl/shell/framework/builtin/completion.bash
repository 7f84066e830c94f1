# shellcheck shell=bash
# ratectl completion for bash 3.2 and later.
_ratectl() {
  local line=${COMP_LINE:0:COMP_POINT} current=${COMP_WORDS[COMP_CWORD]-} words kind word
  # bash also breaks words at = and :, which ratectl does not.
  read -r -a words <<<"$line"
  if [[ -z $line ]]; then
    words=("${COMP_WORDS[@]:0:COMP_CWORD}" "$current")
  elif [[ $line == *" " ]]; then
    words+=("")
  fi
  local partial=${words[${#words[@]} - 1]}
  local kept=${partial%"${partial##*[=:]}"}
  COMPREPLY=()
  {
    read -r kind
    while IFS=$'\t' read -r word _; do
      printf -v word %q "${word#"$kept"}"
      COMPREPLY+=("$word")
    done
  } < <("${words[0]/#\~/$HOME}" completion bash -o text -- "${words[@]:1}" 2>/dev/null)
  if [[ $kind == files ]]; then
    compopt -o filenames 2>/dev/null
    while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -f -- "$current")
  fi
  return 0
}
complete -F _ratectl ratectl
