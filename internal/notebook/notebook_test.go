package notebook

import (
	"bytes"
	"os"
	"os/exec"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// sample is nbformat 4.4, with every kind of cell and output, and no valid IDs.
const sample = `{"nbformat": 4, "nbformat_minor": 4,
"metadata": {"kernelspec": {"name": "gonb", "language": "Go", "display_name": "Go"}, "mine": {"big": 12345678901234567890}},
"cells": [
 {"cell_type": "markdown", "id": "no spaces", "metadata": {}, "source": ["# Größe\r\n", "<b>"], "attachments": {"a.png": {"image/png": "AAAA"}}},
 {"cell_type": "raw", "id": "cell-1", "metadata": {"tags": ["x"]}, "source": ""},
 {"cell_type": "code", "id": "cell-1", "metadata": {"jupyter": {"source_hidden": true}}, "execution_count": 3, "source": "%%\nx()", "outputs": [
  {"output_type": "stream", "name": "stdout", "text": ["a\n", "b"]},
  {"output_type": "stream", "name": "stdout", "text": "c"},
  {"output_type": "display_data", "metadata": {}, "data": {"text/html": ["<i>\n", "</i>"], "application/json": ["kept", "apart"]}},
  {"output_type": "execute_result", "execution_count": 3, "metadata": {}, "data": {"text/plain": "1"}},
  {"output_type": "error", "ename": "E", "evalue": "v", "traceback": []}]},
 {"cell_type": "code", "metadata": {}, "execution_count": null, "source": [], "outputs": []}]}`

func rewrite(t testing.TB, data []byte) []byte {
	t.Helper()
	nb, err := Parse("nb", data)
	if err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	if err := nb.Write(&out); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

func TestParse(t *testing.T) {
	nb, err := Parse("nb", rewrite(t, []byte(sample)))
	if err != nil {
		t.Fatal(err)
	}
	code := nb.Cells[2]
	for _, fact := range [][2]any{
		{nb.Language(), "go"}, {nb.Kernel(), "gonb"}, {nb.Cells[0].Source, "# Größe\n<b>"}, {nb.Cells[1].HasTag("x"), true},
		{nb.Cells[1].ID, "cell-1"}, {code.Folded(), true}, {code.Count, 3}, {code.Outputs[0].Text, "a\nbc"},
		{code.Outputs[1].Data.Text("text/html"), "<i>\n</i>"}, {len(code.Outputs[1].Data["application/json"].([]any)), 2},
	} {
		if fact[0] != fact[1] {
			t.Errorf("got %q, want %q", fact[0], fact[1])
		}
	}
	if !bytes.Contains(rewrite(t, []byte(sample)), []byte("12345678901234567890")) {
		t.Error("a number in the metadata has changed")
	}
}

func TestDeclareGoFillsGapsOnly(t *testing.T) {
	nb := Notebook{Metadata: object{"kernelspec": object{"name": "mine", "display_name": nil}, "language_info": 7}}
	nb.DeclareGo()
	if nb.Kernel() != "mine" || lookup(nb.Metadata, "kernelspec", "display_name") != "Go (gonb)" || lookup(nb.Metadata, "language_info", "name") != "go" {
		t.Errorf("got %v", nb.Metadata)
	}
}

func TestEncodingsOfWindowsEditors(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sample)
	if err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{"\uFEFF" + sample, utf16, strings.ReplaceAll(sample, "\n", "\r\n")} {
		if !bytes.Equal(rewrite(t, []byte(text)), rewrite(t, []byte(sample))) {
			t.Errorf("%q… reads differently", text[:20])
		}
	}
}

func TestErrorsNameTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                                  "nb is not a Jupyter notebook",
		"x,y\n1,2":                          "nb is not a Jupyter notebook",
		"{\"a\": \"\xe9\"}":                 "not UTF-8",
		`{"a": 1}`:                          `no "nbformat"`,
		`{"nbformat": 3, "worksheets": []}`: "nbformat 3",
		`{"nbformat": 4}`:                   `no "cells"`,
		"{\"nbformat\": 4,\n\"cells\": 7}":  `nb:2: "cells" cannot be a JSON number`,
		sample[:300]:                        "nb:4: the file is damaged or cut off",
		"{\n<<<<<<< HEAD\n":                 "nb:2: the file holds a merge conflict",
		`{"nbformat": 4, "cells": [{}]}`:    `cell 1: its type is ""`,
		strings.Replace(sample, `""}`, "[1]}", 1): `cell 2: its "source" is not text`,
	} {
		if _, err := Parse("nb", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %q", text, err, want)
		}
	}
}

func TestNbformatAcceptsAndKeepsWhatIsWritten(t *testing.T) {
	python := os.Getenv("BARMAP_PYTHON")
	if python == "" {
		t.Skip("BARMAP_PYTHON does not name a Python with nbformat")
	}
	written := rewrite(t, []byte(sample))
	cmd := exec.Command(python, "-W", "error", "-X", "utf8", "-c", `
import json, sys, nbformat
text = sys.stdin.read()
nbformat.validate(json.loads(text))
print(nbformat.writes(nbformat.reads(text, 4)))`)
	cmd.Stdin = bytes.NewReader(written)
	if saved, err := cmd.CombinedOutput(); err != nil || !bytes.Equal(saved, written) {
		t.Errorf("nbformat: %v\n%s\nfor\n%s", err, saved, written)
	}
}

func FuzzParse(f *testing.F) {
	f.Add([]byte(sample))
	f.Add([]byte("\xff\xfe{\x00}\x00"))
	f.Add([]byte(`{"nbformat":4,"metadata":{"kernelspec":[]},"cells":[{"cell_type":"raw","source":"","metadata":{"tags":[[]],"jupyter":{"source_hidden":{}}},"attachments":{"a":null}}]}`))
	f.Fuzz(func(t *testing.T, data []byte) {
		nb, err := Parse("nb", data)
		if err != nil {
			return
		}
		nb.Language()
		for _, cell := range nb.Cells {
			cell.Folded()
		}
		if once := rewrite(t, data); !bytes.Equal(once, rewrite(t, once)) {
			t.Errorf("writing what was read changes it:\n%s", once)
		}
	})
}
