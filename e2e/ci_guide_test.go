//go:build unix

package e2e

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"terraform-provider-smartthings/internal/testbed"
)

// vault keeps credentials.json as its one secret. A file named for a verb makes that verb fail once.
const vault = `#!/bin/sh
if rm "$2.fails" 2>/dev/null; then exit 2; fi
if [ "$2" = get ]; then cat credentials.json; else cp "${4#file=@}" credentials.json; fi
`

// runCIGuide runs the guide's script, with stand-ins for the store, for sleep and for Terraform.
func (p *project) runCIGuide() (output string, err error) {
	guide, err := os.ReadFile(filepath.Join(testbed.Root(), "docs/guides/ci.md"))
	testbed.Must(p.t, err)
	_, script, _ := strings.Cut(string(guide), "```shell\n")
	script, _, _ = strings.Cut(script, "```")
	for name, content := range map[string]string{
		"vault": vault, "sleep": "#!/bin/sh\n", "terraform": "#!/bin/sh\necho \"applied with $SMARTTHINGS_TOKEN\"\n",
	} {
		p.write("bin/"+name, content)
		testbed.Must(p.t, os.Chmod(p.path("bin/"+name), 0o700)) //nolint:gosec // It is run.
	}
	p.env = append(p.env, "TMPDIR="+p.t.TempDir(), "PATH="+p.path("bin")+":"+filepath.Dir(binaryPath)+":"+os.Getenv("PATH"))
	printed, err := p.command("/bin/sh", "-c", script).CombinedOutput()
	return string(printed), err
}

func TestTheCIGuideStoresNothingAfterAFailedRead(t *testing.T) {
	p := withExpiredLogin(t)
	before := p.read("credentials.json")
	p.write("get.fails", "")
	output, err := p.runCIGuide()
	testbed.Fails(t, err, "exit status 2")
	testbed.Hides(t, output, "applied")
	testbed.Equal(t, "the store", p.read("credentials.json"), before)
}

func TestTheCIGuideKeepsTheLoginThroughAFailedSave(t *testing.T) {
	p := withExpiredLogin(t)
	p.write("put.fails", "")
	output, err := p.runCIGuide()
	testbed.Must(t, err)
	testbed.Equal(t, "refreshes", p.refreshCount(), 1)
	testbed.Equal(t, "the output", output, "applied with "+p.stored().AccessToken+"\n")
}
