package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/parptm/parptm/internal/testkit"
)

var (
	codeBlock = regexp.MustCompile("(?ms)^```(\\w+) ?(\\S*)\n(.*?)^```")
	// An elapsed time differs from run to run.
	elapsed = regexp.MustCompile(`\d+\.\d+ s\)`)
)

// TestTheDocsCommandsWork runs each page's sh blocks in one shell. A block that
// names a file is saved as it, and each line of a text block must be in the output.
func TestTheDocsCommandsWork(t *testing.T) {
	testkit.SkipIfShort(t)
	t.Parallel()
	for _, tool := range []string{"bash", "curl", "jq"} {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("there is no %s on PATH", tool)
		}
	}
	s, bin := launch(t, "--data-dir", t.TempDir()), t.TempDir()
	pages, err := filepath.Glob(testkit.Path("docs/*.md"))
	testkit.Check(t, err)
	for _, page := range append([]string{testkit.Path("README.md")}, pages...) {
		dir := t.TempDir()
		testkit.Check(t, os.Symlink(example(""), filepath.Join(dir, "examples")))
		script, want := "", ""
		for _, block := range codeBlock.FindAllStringSubmatch(text(t, page), -1) {
			switch language, file, content := block[1], block[2], block[3]; {
			case file != "":
				testkit.Check(t, os.WriteFile(filepath.Join(dir, file), []byte(content), 0o600))
			case language == "text":
				want += content
			case language == "sh" && content != "parptm serve\n": // that server is running, on a free port
				script += strings.ReplaceAll(content, "localhost:8080", strings.TrimPrefix(s.url, "http://"))
			}
		}
		shell := exec.CommandContext(
			t.Context(),
			"bash",
			"-euo",
			"pipefail",
			"-c",
			`go() { command go -C "$CLONE" "$@"; }`+"\n"+script,
		)
		shell.Dir = dir
		shell.Env = append(
			environment(),
			"CLONE="+testkit.Path(""),
			"GOBIN="+bin,
			"PATH="+bin+":"+os.Getenv("PATH"),
			"no_proxy=127.0.0.1",
		)
		printed, err := shell.CombinedOutput()
		if err != nil || strings.Contains(string(printed), "about:blank") {
			t.Fatalf("%s: %v\n%s", page, err, printed)
		}
		testkit.Contains(
			t,
			elapsed.ReplaceAllString(string(printed), ""),
			strings.Split(elapsed.ReplaceAllString(want, ""), "\n")...)
	}
}
