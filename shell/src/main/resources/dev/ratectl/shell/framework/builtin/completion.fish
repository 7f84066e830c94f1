# ratectl completion for fish.
function __ratectl_complete
    set -l words (commandline -opc)
    set -l current (commandline -ct)
    set -l answer ($words[1] completion fish -o text -- $words[2..] "$current" 2>/dev/null)
    string join \n -- $answer[2..]
    if test "$answer[1]" = files
        __fish_complete_path "$current"
    end
end
complete -c ratectl -f -a '(__ratectl_complete)'
