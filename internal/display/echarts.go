package display

import (
	"fmt"
	"os"
	"regexp"
	"strings"
)

// The release of ECharts that a figure fetches when its page has no copy.
const (
	EChartsVersion   = "5.6.0"
	EChartsURL       = "https://cdn.jsdelivr.net/npm/echarts@" + EChartsVersion + "/dist/echarts.min.js"
	EChartsIntegrity = "sha384-pPi0zxBAoDu6+JXW/C68UZLvBUUtU+7zonhif43rqj7pxsGyqyqzcian2Rj37Rss"
)

// EChartsEnv names the environment variable that holds the path of a local
// echarts.min.js.
const EChartsEnv = "BARMAP_ECHARTS"

// InlineECharts returns a script element that holds the copy of ECharts at
// path, or else at $BARMAP_ECHARTS. It belongs before the first figure of a
// page. With neither it returns "", and the first figure fetches [EChartsURL]
// for them all.
func InlineECharts(path string) (string, error) {
	if path == "" {
		path = os.Getenv(EChartsEnv)
	}
	if path == "" {
		return "", nil
	}
	const wayOut = "name a copy of " + EChartsURL + " with --echarts or " + EChartsEnv + ", or neither"
	source, err := os.ReadFile(path)
	if err != nil {
		return "", fmt.Errorf("cannot read ECharts: %w; %s", err, wayOut)
	}
	if !strings.Contains(string(source), "registerPreprocessor") {
		return "", fmt.Errorf("%s is not ECharts; %s", path, wayOut)
	}
	// These would end the element or change how it is parsed. In a script they
	// occur only in strings and patterns, where the escape means the same.
	safe := regexp.MustCompile(`(?i)<(/script|!--)`).ReplaceAllString(string(source), `\x3c$1`)
	// Posing as a CommonJS loader keeps ECharts away from a page's RequireJS.
	return "<script>window.barmapECharts||(function(exports,module){\n" + safe +
		"\nwindow.barmapECharts=Promise.resolve(exports)})({},{})</script>", nil
}
