// Package peers tests wssconform against real third-party stacks. It holds only tests: see docs/contributing/testing-real-stacks.md.
//
// Each stack has a folder with its own build files. A receiver has a differences.yaml, the record of where it departs
// from the corpus, and an advice.yaml, which says what to do about each. The tests that build and start a stack carry the build tag interop.
package peers
