"""A collapse network in pyAgrum, the peer."""

import pyagrum


def peer_network(network, priors):
    peer = pyagrum.BayesNet()
    for node in range(network.factor_count + len(network.groups)):
        peer.add(pyagrum.LabelizedVariable(f"n{node}", "", 4))
    for node, prior in enumerate(priors):
        peer.cpt(node).fillWith(list(prior))
    for node, (group, table) in enumerate(zip(network.groups, network.tables, strict=True), network.factor_count):
        for parent in reversed(group.parents):  # pyAgrum's first parent varies fastest
            peer.addArc(parent, node)
        peer.cpt(node).fillWith(table.ravel().tolist())
    return peer
