//go:build interop

package main

import (
	"debug/buildinfo"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"testing"

	. "github.com/onsi/gomega" //nolint:revive // matchers read best unqualified

	"github.com/wssconform/wssconform/internal/testenv"
)

const oneCase = "holder-of-key/no-proof@saml20.soap12"

func execute(t *testing.T, dir, program string, arguments ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), testenv.Tool(t, program), arguments...)
	command.Dir = dir
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", command, err, output)
	}
	return strings.TrimSpace(string(output))
}

// clone returns a copy of the last commit.
func clone(t *testing.T) string {
	dir := t.TempDir()
	execute(t, dir, "git", "clone", "--quiet", "file://"+execute(t, ".", "git", "rev-parse", "--show-toplevel"), ".")
	return dir
}

func expectAShortRun(t *testing.T, binary, version string) {
	g, dir := NewWithT(t), t.TempDir()
	g.Expect(execute(t, dir, binary, "--version")).To(MatchRegexp(`^wssconform %s `, version))
	execute(t, dir, binary, "run", "--case", oneCase, "--out", "report")
	g.Expect(os.ReadFile(filepath.Join(dir, "report", "results.json"))).To(And(MatchRegexp(`"tool": ?"%s"`, version), ContainSubstring(oneCase)))
	g.Expect(filepath.Join(dir, "report", "index.html")).To(BeARegularFile())
}

func TestInteropTheArchiveIsReproducibleAndRunsAnywhere(t *testing.T) {
	g, first, second := NewWithT(t), clone(t), t.TempDir()
	execute(t, first, "git", "checkout-index", "--all", "--prefix="+second+"/") // another path, other times and no history
	g.Expect(os.Chmod(filepath.Join(second, "README.md"), 0o600)).To(Succeed())
	for _, dir := range []string{first, second} {
		execute(t, dir, "make", "dist", "VERSION=v1.2.3", "PLATFORMS="+runtime.GOOS+"/"+runtime.GOARCH)
	}
	name, dist := "wssconform_v1.2.3_"+runtime.GOOS+"_"+runtime.GOARCH, filepath.Join(first, "dist")
	g.Expect(execute(t, dist, "sha256sum", "--check", filepath.Join(second, "dist", "SHA256SUMS"))).To(Equal(name + ".tar.gz: OK"))

	elsewhere := t.TempDir()
	execute(t, elsewhere, "tar", "-xzf", filepath.Join(dist, name+".tar.gz"))
	g.Expect(os.RemoveAll(first)).To(Succeed())
	for _, file := range []string{"LICENSE", "README.md", "SECURITY.md", "docs/guides/ci.md"} {
		g.Expect(filepath.Join(elsewhere, name, file)).To(BeARegularFile())
	}
	binary := filepath.Join(elsewhere, name, "wssconform")
	build, err := buildinfo.ReadFile(binary)
	g.Expect(err).NotTo(HaveOccurred())
	g.Expect(build.Settings).To(ContainElement(debug.BuildSetting{Key: "CGO_ENABLED", Value: "0"}))
	expectAShortRun(t, binary, `v1\.2\.3`)
}

func TestInteropGoInstallWorksInAClone(t *testing.T) {
	source, bin := clone(t), t.TempDir()
	t.Setenv("GOBIN", bin)
	execute(t, source, "go", "install", "-buildvcs=auto", "./cmd/wssconform") // the default, which GOFLAGS may have changed
	versions := strings.Fields(execute(t, source, "git", "tag", "--points-at", "HEAD"))
	versions = append(versions, `\S*`+execute(t, source, "git", "rev-parse", "HEAD")[:12])
	expectAShortRun(t, filepath.Join(bin, "wssconform"), "("+strings.Join(versions, "|")+")")
}
