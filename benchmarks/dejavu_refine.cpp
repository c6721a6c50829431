// The coarsest equitable partition of a simple graph, by the refinement of dejavu.
// The input has a line `u v` for each edge, with cells counted from 1. The output is the vector.
#include <algorithm>
#include <cstdio>
#include <vector>

#include "dejavu.h"

int main(int count, char** arguments) {
    std::FILE* file = count == 2 ? std::fopen(arguments[1], "r") : nullptr;
    if (!file) return 2;
    std::vector<int> ends;
    for (int character, number = 0; (character = getc_unlocked(file)) != EOF;) {
        if (character >= '0') {
            number = 10 * number + character - '0';
        } else if (number) {
            ends.push_back(number - 1);
            number = 0;
        }
    }
    int n = 1 + *std::max_element(ends.begin(), ends.end());
    std::vector<int> degrees(n);
    for (int cell : ends) degrees[cell]++;

    dejavu::static_graph graph;
    graph.initialize_graph(n, ends.size() / 2);
    for (int degree : degrees) graph.add_vertex(0, degree);
    for (std::size_t k = 0; k < ends.size(); k += 2) {
        graph.add_edge(std::min(ends[k], ends[k + 1]), std::max(ends[k], ends[k + 1]));
    }
    dejavu::ds::coloring classes;
    graph.get_sgraph()->initialize_coloring(&classes, nullptr);
    dejavu::ir::refinement().refine_coloring_first(graph.get_sgraph(), &classes);

    std::vector<int> colors(n);
    for (int cell = 0, dimension = 0; cell < n; cell++) {
        int& color = colors[classes.vertex_to_col[cell]];
        if (!color) color = ++dimension;
        std::printf(cell + 1 < n ? "%d " : "%d\n", color);
    }
}
