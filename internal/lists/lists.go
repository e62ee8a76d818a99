// Package lists groups slices, and treats short ones as sets.
package lists

import "slices"

// Including appends item, unless it is empty or in the list.
func Including[T ~string](list []T, item T) []T {
	if item == "" || slices.Contains(list, item) {
		return list
	}
	return append(list, item)
}

// Without returns a copy of list without the items.
func Without[T comparable](list []T, items ...T) []T {
	return slices.DeleteFunc(slices.Clone(list), func(item T) bool { return slices.Contains(items, item) })
}

// GroupBy splits items by key, keeping the order in which the keys first appear.
func GroupBy[S ~[]T, T any, K comparable](items S, key func(T) K) []S {
	var groups []S
	index := map[K]int{}
	for _, item := range items {
		i, seen := index[key(item)]
		if !seen {
			i = len(groups)
			index[key(item)] = i
			groups = append(groups, nil)
		}
		groups[i] = append(groups[i], item)
	}
	return groups
}
