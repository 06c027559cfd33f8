package main

import (
	"os"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"denote/cmd/denote/internal/console"
	"denote/denote/language"
)

// completionCmd prints the script that teaches a shell our command line. The
// script asks completeCmd, so it never goes out of date.
type completionCmd struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"bash, zsh or fish."`
}

func (completionCmd) Help() string {
	return `Put one of these in your shell's start-up file:

	source <(denote completion bash)
	source <(denote completion zsh)
	denote completion fish | source`
}

// Each script offers file names when denote has nothing to offer.
const (
	bashCompletion = `_denote() {
  local words line=${COMP_LINE:0:COMP_POINT}
  read -ra words <<< "$line"
  [[ $line == *[[:space:]] ]] && words+=("")
  COMPREPLY=()
  while IFS= read -r line; do COMPREPLY+=("$line"); done < <(denote __complete -- "${words[@]:1}" 2>/dev/null)
  [[ $COMP_WORDBREAKS == *=* ]] && COMPREPLY=("${COMPREPLY[@]#*=}")
  return 0
}
complete -o default -F _denote denote
`
	zshCompletion = `#compdef denote
_denote() {
  local -a offers
  offers=(${(f)"$(denote __complete -- "${(@)words[2,CURRENT]}" 2>/dev/null)"})
  if (( $#offers )); then compadd -a offers; else _files; fi
}
if [[ $funcstack[1] == _denote ]]; then _denote "$@"; else compdef _denote denote; fi
`
	fishCompletion = `function __denote_complete
    set -l current (commandline -ct)
    set -l offers (denote __complete -- (commandline -opc)[2..] "$current" 2>/dev/null)
    if set -q offers[1]
        printf '%s\n' $offers
    else
        __fish_complete_path "$current"
    end
end
complete -c denote -f -a '(__denote_complete)'
`
)

func (cmd *completionCmd) Run(c *console.Console) error {
	c.Printf("%s", map[string]string{"bash": bashCompletion, "zsh": zshCompletion, "fish": fishCompletion}[cmd.Shell])
	return nil
}

// completeCmd prints what could stand in place of the last word.
type completeCmd struct {
	Words []string `arg:"" optional:""`
}

func (cmd *completeCmd) Run(c *console.Console, app *kong.Kong) error {
	words := cmd.Words
	if len(words) == 0 {
		words = []string{""}
	}
	current := words[len(words)-1]
	offers := slices.DeleteFunc(completions(app.Model.Node, words[:len(words)-1], current), func(offer string) bool {
		return !strings.HasPrefix(offer, current)
	})
	for _, offer := range offers {
		c.Printf("%s\n", offer)
	}
	return nil
}

// completions returns what may follow the words before, other than file names.
func completions(root *kong.Node, before []string, current string) []string {
	command := root.DefaultCmd
	if len(before) == 0 && !strings.HasPrefix(current, "-") {
		return commandsAndFiles(root, current)
	}
	if len(before) > 0 {
		if i := slices.IndexFunc(root.Children, func(n *kong.Node) bool { return n.Name == before[0] }); i >= 0 {
			command, before = root.Children[i], before[1:]
		}
	}
	flags := slices.Concat(command.Flags, root.Flags)
	find := func(word string) *kong.Flag {
		for _, f := range flags {
			if !f.IsBool() && (word == "--"+f.Name || f.Short != 0 && word == "-"+string(f.Short)) {
				return f
			}
		}
		return nil
	}
	var waiting *kong.Flag
	for _, word := range before {
		switch {
		case waiting != nil:
			waiting = nil
		case strings.HasPrefix(word, "-"):
			waiting = find(word)
		case command == root.DefaultCmd:
			return nil // the rest belongs to the program
		}
	}
	name, _, joined := strings.Cut(current, "=")
	var offers []string
	switch {
	case waiting != nil:
		return flagValues(waiting.Value)
	case joined && find(name) != nil:
		for _, value := range flagValues(find(name).Value) {
			offers = append(offers, name+"="+value)
		}
	case strings.HasPrefix(current, "-"):
		for _, f := range flags {
			if !f.Hidden {
				offers = append(offers, "--"+f.Name)
			}
		}
	case len(command.Positional) > 0 && command.Positional[0].Enum != "":
		return command.Positional[0].EnumSlice()
	}
	return offers
}

// flagValues returns the values that a flag takes, if they are few.
func flagValues(flag *kong.Value) (choices []string) {
	if flag.Enum != "" {
		return flag.EnumSlice()
	}
	for _, l := range language.All() {
		switch flag.Name {
		case "lang":
			choices = append(choices, l.Name)
		case "format":
			choices = append(choices, l.Formats...)
		case "style":
			for _, s := range l.Styles {
				choices = append(choices, string(s))
			}
		default:
			choices = append(choices, l.Settings[flag.Name]...)
		}
	}
	slices.Sort(choices)
	return slices.Compact(choices)
}

// commandsAndFiles returns the commands that start with prefix and, since the
// shell adds none once there is an offer, the files that do.
func commandsAndFiles(root *kong.Node, prefix string) (offers []string) {
	for _, name := range commandNames(root) {
		if strings.HasPrefix(name, prefix) {
			offers = append(offers, name)
		}
	}
	if len(offers) == 0 {
		return nil
	}
	entries, _ := os.ReadDir(".") // with no folder, the commands are still worth offering
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") {
			offers = append(offers, entry.Name())
		}
	}
	return offers
}

func commandNames(root *kong.Node) (names []string) {
	for _, child := range root.Children {
		if !child.Hidden {
			names = append(names, child.Name)
		}
	}
	return names
}
