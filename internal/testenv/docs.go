package testenv

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"
)

// CodeBlocks returns the fenced blocks of one language in a Markdown file of the repository, of which there must be some.
func CodeBlocks(t testing.TB, file, language string) (blocks []string) {
	t.Helper()
	text := Must(os.ReadFile(filepath.Join(Root(), file)))(t)
	for _, match := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```$").FindAllSubmatch(text, -1) {
		blocks = append(blocks, string(match[1]))
	}
	if len(blocks) == 0 {
		t.Fatalf("%s has no %s block", file, language)
	}
	return blocks
}
