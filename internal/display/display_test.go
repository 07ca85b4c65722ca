package display

import (
	"bytes"
	"encoding/gob"
	"errors"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// kernelMessage has the shape of the value that GoNB decodes and gonbui sends.
type kernelMessage struct {
	Data      map[kernelMIME]any
	Metadata  map[string]any
	DisplayID string
}

type kernelMIME string

func TestReaderTakesTwoEncodersAndFences(t *testing.T) {
	var stream bytes.Buffer
	ours, theirs := gob.NewEncoder(&stream), gob.NewEncoder(&stream)
	want := []Message{
		{Data: Bundle{PNG: []byte{1, 2}, Text: "a"}},
		{Data: Bundle{HTML: "<b>"}, DisplayID: "x"},
		{Data: Bundle{Markdown: "*c*"}},
	}
	err := errors.Join(
		ours.Encode(want[0]),
		theirs.Encode(kernelMessage{Data: map[kernelMIME]any{HTML: "<b>"}, DisplayID: "x"}),
		ours.Encode(want[2]))
	if err != nil {
		t.Fatal(err)
	}
	stream.Write(fence(1))
	r := NewReader(&stream)
	for _, w := range want {
		if got, err := r.Next(); err != nil || !reflect.DeepEqual(got, w) {
			t.Fatalf("got %v, %v; want %v", got, err, w)
		}
	}
	if _, err := r.Next(); !errors.Is(err, io.EOF) {
		t.Errorf("after the last message: %v", err)
	}
}

func TestReaderReportsACutOffStream(t *testing.T) {
	var stream bytes.Buffer
	if err := gob.NewEncoder(&stream).Encode(Message{Data: Bundle{Text: "hello"}}); err != nil {
		t.Fatal(err)
	}
	stream.Truncate(stream.Len() - 3)
	if _, err := NewReader(&stream).Next(); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v", err)
	}
}

func TestReaderNamesWidgets(t *testing.T) {
	type commValue struct{ Address string }
	gob.RegisterName("gonbui/protocol.CommValuX", commValue{})
	var stream bytes.Buffer
	if err := gob.NewEncoder(&stream).Encode(Message{Data: Bundle{"gonb/comm_value": commValue{"a"}}}); err != nil {
		t.Fatal(err)
	}
	unregistered := strings.Replace(stream.String(), "CommValuX", "CommValue", 1)
	if _, err := NewReader(strings.NewReader(unregistered)).Next(); !errors.Is(err, ErrInteractive) {
		t.Errorf("got %v", err)
	}
}

func TestInlineECharts(t *testing.T) {
	t.Setenv(EChartsEnv, "")
	if script, err := InlineECharts(""); script != "" || err != nil {
		t.Errorf("with no copy: %q, %v", script, err)
	}
	path := filepath.Join(t.TempDir(), "echarts.js")
	if _, err := InlineECharts(path); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("with a missing file: %v", err)
	}
	for source, ok := range map[string]bool{`exports.registerPreprocessor="</SCRIPT><!--"`: true, "<html>Not found": false} {
		if err := os.WriteFile(path, []byte(source), 0o600); err != nil {
			t.Fatal(err)
		}
		script, err := InlineECharts(path)
		if (err == nil) != ok || strings.Contains(script, "</SCRIPT") || strings.Contains(script, "<!--") {
			t.Errorf("%q gives %q, %v", source, script, err)
		}
	}
}
