// Package program turns the cells of a GoNB notebook into Go programs.
//
// It follows GoNB (Jan Pfeifer, https://github.com/janpfeifer/gonb), so that a
// notebook means the same in both. Each cell is one program, made of the cell's
// own code and of all earlier declarations that it does not replace. Line
// directives tie the code to its cell, so the compiler and the runtime report
// places in the notebook; see [FileName].
package program

import (
	"fmt"
	"slices"
	"strings"
)

// A Command is a line of a cell that is not Go: "!ls" or "%env A b".
type Command struct {
	Line  int      // in the cell, from 1
	Name  string   // "!", "!*", or the first word, such as "%env" or "%%"
	Args  []string // the other words; for a shell command, its whole text
	Input string   // the rest of the cell, for a command such as %%writefile
}

// A Cell is a code cell, taken apart. All its commands run before its code.
type Cell struct {
	Number   int // among all cells of the notebook, from 1
	Commands []Command
	Code     string // a Go file; "" if the cell has only commands
}

// FileName is the name under which Go's tools report the code of a cell.
func FileName(cell int) string { return fmt.Sprintf("barmap-cell-%d", cell) }

// FilePattern matches a FileName, and captures the cell's number.
const FilePattern = `barmap-cell-(\d+)`

// commentPrefix may stand before a command, to hide it from Go editors.
const commentPrefix = "//gonb:"

// Split separates the commands of a cell from its code.
func Split(number int, source string) Cell {
	cell := Cell{Number: number}
	first, rest, _ := strings.Cut(source, "\n")
	if words := splitWords(strings.TrimPrefix(first, commentPrefix)); len(words) > 0 && takesWholeCell(words[0]) {
		cell.Commands = []Command{{Line: 1, Name: words[0], Args: words[1:], Input: rest + "\n"}}
		return cell
	}

	// Every line of the cell becomes one line of code, so that numbers agree.
	lines := strings.Split(source, "\n")
	code := make([]string, len(lines))
	hasCode, closing := false, ""
	for i := 0; i < len(lines); i++ {
		text := strings.TrimPrefix(lines[i], commentPrefix)
		if len(text) < 2 || text[0] != '%' && text[0] != '!' {
			hasCode = hasCode || strings.TrimSpace(lines[i]) != ""
			if !strings.HasPrefix(lines[i], "package ") {
				code[i] = lines[i]
			}
			continue
		}
		start := i
		for ; strings.HasSuffix(text, `\`) && i+1 < len(lines); i++ {
			text = text[:len(text)-1] + " " + strings.TrimPrefix(lines[i+1], commentPrefix)
		}
		command := parseCommand(start+1, text)
		cell.Commands = append(cell.Commands, command)
		switch {
		case command.Name == "%%" || command.Name == "%main":
			code[start], closing = mainOpening, "\n}"
		case command.Name == "%exec" && len(command.Args) > 0:
			code[start] = mainOpening + "; " + command.Args[0] + "() }"
		}
	}
	if hasCode || slices.ContainsFunc(cell.Commands, func(c Command) bool { return c.Name == "%exec" }) {
		cell.Code = fmt.Sprintf("package main\n//line %s:1:1\n%s%s\n", FileName(number), strings.Join(code, "\n"), closing)
	}
	return cell
}

const mainOpening = "func main() { flag.Parse()"

func takesWholeCell(name string) bool {
	return slices.Contains([]string{"%%writefile", "%%script", "%%bash", "%%sh", "%%gx"}, name)
}

func parseCommand(line int, text string) Command {
	rest := strings.TrimLeft(text[1:], " \t")
	if text[0] == '!' {
		if script, ok := strings.CutPrefix(rest, "*"); ok {
			return Command{Line: line, Name: "!*", Args: []string{script}}
		}
		return Command{Line: line, Name: "!", Args: []string{rest}}
	}
	words := splitWords("%" + rest)
	return Command{Line: line, Name: words[0], Args: words[1:]}
}

// splitWords splits at spaces outside double quotes. Inside them a backslash
// escapes the next character, and \n and \t mean what they do in Go.
func splitWords(text string) []string {
	var words []string
	var word strings.Builder
	inWord, quoted, escaped := false, false, false
	for _, r := range text {
		switch {
		case escaped:
			word.WriteString(strings.NewReplacer("n", "\n", "t", "\t").Replace(string(r)))
			escaped = false
		case r == '\\' && quoted:
			escaped = true
		case r == '"':
			inWord, quoted = true, !quoted
		case quoted || r != ' ' && r != '\t':
			inWord = true
			word.WriteRune(r)
		case inWord:
			words, inWord = append(words, word.String()), false
			word.Reset()
		}
	}
	if inWord {
		words = append(words, word.String())
	}
	return words
}
