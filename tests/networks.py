"""A loaded network as plain values, for tests to compare."""


def edges_of(network):
    """Sorted `(source, target, weight)`, with the label as a fourth item where there is one."""
    graph = network._graph
    ids, labels = graph.ids.to_list(), [*((name,) for name in graph.label_names), ()]
    rows = zip(graph.source, graph.target, graph.weight.tolist(), graph.label, graph.directed, strict=True)
    return sorted(
        (*((ids[a], ids[b]) if directed else sorted((ids[a], ids[b]))), weight, *labels[label])
        for a, b, weight, label, directed in rows
    )


def nodes_of(network):
    """Each id's `(type, name)`."""
    graph = network._graph
    return {
        node: (graph.type_names[kind], name)
        for node, kind, name in zip(graph.ids, graph.node_type, graph.names, strict=True)
    }


def attributes_of(network, node):
    graph = network._graph
    return graph.node_attributes.row(graph.find_id(node), named=True)


def everything_in(network):
    """All that a network holds, in its own order, apart from the report of how it was read."""
    graph = network._graph
    arrays = ("source", "target", "weight", "label", "directed")
    return {
        "nodes": list(nodes_of(network).items()),
        "labels": graph.label_names,
        "direction_declared": graph.direction_declared,
        **{name: getattr(graph, name).tolist() for name in arrays},
        **{
            name: (getattr(graph, name).schema, getattr(graph, name).rows())
            for name in ("node_attributes", "edge_attributes")
        },
    }
