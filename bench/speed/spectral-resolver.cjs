// Follows no $ref, so that a real repository's files cannot send Spectral to the network. That only makes it faster.
module.exports = {
  resolve: async (result) => ({
    result,
    refMap: {},
    errors: [],
    graph: { nodes: {}, getNodeData: () => ({ refMap: {} }) },
  }),
};
