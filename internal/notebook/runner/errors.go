package runner

import (
	"errors"
	"fmt"
	"go/scanner"
	"regexp"
	"strconv"
	"strings"

	"github.com/barmap/barmap/internal/notebook"
	"github.com/barmap/barmap/internal/notebook/program"
)

// A CellError says which cell failed, and why.
type CellError struct {
	Cell     int // among all cells of the notebook, from 1
	Problems []Problem
}

// A Problem is one message of the compiler or the runtime. Its place may be in
// an earlier cell, whose declarations the failing one inherits.
type Problem struct {
	Cell, Line, Column int // 0 if unknown
	Message            string
	Source             string // the text of that line
}

func (e *CellError) Error() string {
	var lines []string
	for _, p := range e.Problems {
		place := fmt.Sprint("cell ", e.Cell)
		if p.Cell != 0 && p.Cell != e.Cell {
			place += fmt.Sprint(": in cell ", p.Cell)
		}
		if p.Line > 0 {
			place += fmt.Sprint(", line ", p.Line)
		}
		if p.Column > 0 {
			place += fmt.Sprint(":", p.Column)
		}
		lines = append(lines, place+": "+p.Message)
		if p.Source != "" {
			lines = append(lines, "    "+p.Source)
		}
	}
	return strings.Join(lines, "\n")
}

// quoting adds the text of each line at fault.
func (e *CellError) quoting(nb *notebook.Notebook) *CellError {
	for i := range e.Problems {
		p := &e.Problems[i]
		if p.Cell < 1 || p.Cell > len(nb.Cells) || p.Line < 1 {
			continue
		}
		lines := strings.Split(nb.Cells[p.Cell-1].Source, "\n")
		if p.Line > len(lines) { // It is the brace that closes %%.
			p.Line, p.Column = len(lines), 0
		}
		p.Source = strings.TrimSpace(lines[p.Line-1])
	}
	return e
}

func (e *CellError) output() notebook.Output {
	return notebook.Output{Kind: notebook.Failure, Name: "Error", Text: e.Problems[0].Message, Traceback: strings.Split(e.Error(), "\n")}
}

// A crash is the end of a cell's process with a status other than 0.
type crash struct {
	error
	stderr string
}

func asCellError(cell int, err error) *CellError {
	if e, ok := errors.AsType[*CellError](err); ok {
		return e
	}
	e := &CellError{Cell: cell}
	if list, ok := errors.AsType[scanner.ErrorList](err); ok {
		e.Problems = compilerProblems(list[0].Error()) // The rest mostly follow from it.
	} else if out, ok := errors.AsType[toolError](err); ok {
		e.Problems = compilerProblems(string(out))
	} else if c, ok := errors.AsType[crash](err); ok {
		e.Problems = []Problem{c.problem()}
	}
	if len(e.Problems) == 0 {
		e.Problems = []Problem{{Message: strings.TrimSpace(err.Error())}}
	}
	return e
}

// placePattern matches a place in a cell, as Go's tools print it.
func placePattern() *regexp.Regexp {
	return regexp.MustCompile(`[^\s(]*` + program.FilePattern + `:(\d+)(?::(\d+))?`)
}

func atoi(s string) int {
	n, _ := strconv.Atoi(s)
	return n
}

func compilerProblems(output string) []Problem {
	place := placePattern()
	inWords := func(s string) string { return place.ReplaceAllString(s, "cell $1, line $2") }
	var problems []Problem
	for line := range strings.SplitSeq(strings.TrimSpace(output), "\n") {
		m := place.FindStringSubmatch(line)
		switch {
		case strings.HasPrefix(line, "#") || strings.HasPrefix(line, "go: downloading"):
		case strings.HasPrefix(line, "\t") && len(problems) > 0:
			problems[len(problems)-1].Message += "\n" + inWords(line)
		case m != nil && strings.HasPrefix(line, m[0]+": "):
			problems = append(problems, Problem{Cell: atoi(m[1]), Line: atoi(m[2]), Column: atoi(m[3]), Message: inWords(line[len(m[0])+2:])})
		default:
			problems = append(problems, Problem{Message: inWords(line)})
		}
	}
	return problems
}

// problem returns the message of a panic with the innermost line that is in a
// cell, or else the exit status with the last words of the process.
func (c crash) problem() Problem {
	start := regexp.MustCompile(`(?m)^(panic|fatal error): `).FindStringIndex(c.stderr)
	if start == nil {
		return Problem{Message: strings.TrimSpace(c.Error() + "\n" + lastLines(c.stderr, 10))}
	}
	message, stack, _ := strings.Cut(c.stderr[start[0]:], "\n\n")
	p := Problem{Message: strings.TrimSpace(message)}
	if m := placePattern().FindStringSubmatch(stack); m != nil {
		p.Cell, p.Line = atoi(m[1]), atoi(m[2])
	}
	return p
}

func lastLines(text string, n int) string {
	lines := strings.Split(strings.TrimSpace(text), "\n")
	return strings.Join(lines[max(0, len(lines)-n):], "\n")
}
