// The view of a scene that Python draws.

export default { render: ({ model, el }) => renderScene(model, el) };
