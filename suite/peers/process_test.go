//go:build interop

package peers

import (
	"bufio"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/wssconform/wssconform/internal/testenv"
)

const (
	startLimit = 2 * time.Minute
	stopLimit  = 30 * time.Second
)

func need(t *testing.T, tools ...string) {
	t.Helper()
	for _, tool := range tools {
		testenv.Tool(t, tool)
	}
}

// execute runs a command that has to succeed.
func execute(t *testing.T, name string, args ...string) {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), name, args...)
	if output, err := cmd.CombinedOutput(); err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, output)
	}
}

// mavenPackage builds the stack in dir and returns its jar.
func mavenPackage(t *testing.T, dir string) string {
	t.Helper()
	return mavenBuild(t, dir, filepath.Join(dir, "target", "peer.jar"))
}

// mavenBuild makes jar from the project in dir, unless the sources are as they were: Maven is slow even with nothing to do.
func mavenBuild(t *testing.T, dir, jar string, flags ...string) string {
	t.Helper()
	need(t, "java", "mvn")
	// The stamp is written after a success, and dates the sources that went in.
	stamp, sources := jar+".built", lastChange(t, filepath.Join(dir, "pom.xml"), filepath.Join(dir, "src"), "hardening").UTC().String()
	_, missing := os.Stat(jar)
	if built, err := os.ReadFile(stamp); missing != nil || err != nil || string(built) != sources {
		t.Setenv("MAVEN_OPTS", strings.Join(shortLivedJVM, " ")+" "+os.Getenv("MAVEN_OPTS"))
		execute(t, "mvn", slices.Concat([]string{"--batch-mode", "--quiet", "--file", filepath.Join(dir, "pom.xml")}, flags, []string{"package"})...)
		put(t, stamp, sources)
	}
	return jar
}

// lastChange is the time of the newest file or folder under the roots.
func lastChange(t *testing.T, roots ...string) time.Time {
	t.Helper()
	var last time.Time
	for _, root := range roots {
		if err := filepath.Walk(root, func(_ string, info os.FileInfo, err error) error {
			if err == nil && info.ModTime().After(last) {
				last = info.ModTime()
			}
			return err
		}); err != nil {
			t.Fatal(err)
		}
	}
	return last
}

// A run is too short for the optimising compiler or a concurrent collector to pay.
var shortLivedJVM = []string{"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Xms256m", "-XX:-UsePerfData"}

// startJar starts a stack with the keys in the trial's folder. Its log goes beside the reports.
func (tr trial) startJar(t *testing.T, jar, logName string, jvmFlags ...string) peer {
	t.Helper()
	return startPeer(t, filepath.Join(tr.out, logName), "java", slices.Concat(shortLivedJVM, jvmFlags, []string{"-jar", jar, tr.folder})...)
}

// declaredVersion returns what the group of pattern matches in a stack's build file.
func declaredVersion(t *testing.T, file, pattern string) string {
	t.Helper()
	match := regexp.MustCompile(pattern).FindStringSubmatch(contents(t, file))
	if match == nil {
		t.Fatalf("%s has no version that matches %s", file, pattern)
	}
	return match[1]
}

// A peer is a running stack.
type peer struct {
	http, https string // its origins
	stdin       io.Writer
	stdout      *bufio.Reader
}

// startPeer starts a stack. A stack prints its origins when it is ready and exits when its standard
// input closes, so it cannot outlive the test, even one that is killed. Its standard error goes to logFile.
func startPeer(t *testing.T, logFile, name string, args ...string) peer {
	t.Helper()
	log, err := os.Create(logFile)
	if err != nil {
		t.Fatal(err)
	}
	defer log.Close()

	cmd := exec.Command(name, args...)
	cmd.Stderr = log
	stdin, err := cmd.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	stdout, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	kill := func() { _ = cmd.Process.Kill() }
	t.Cleanup(func() {
		defer time.AfterFunc(stopLimit, kill).Stop()
		stdin.Close()
		if err := cmd.Wait(); err != nil {
			t.Errorf("the stack did not stop cleanly: %v; see %s", err, logFile)
		}
	})

	defer time.AfterFunc(startLimit, kill).Stop()
	lines := bufio.NewReader(stdout)
	line, err := lines.ReadString('\n')
	if err != nil || !strings.Contains(line, "://127.0.0.1:") {
		logged, _ := os.ReadFile(logFile)
		t.Fatalf("the stack printed %q, want loopback origins: %v\n%s", line, err, logged)
	}
	origins := strings.Fields(line)
	return peer{origins[0], origins[len(origins)-1], stdin, lines}
}
