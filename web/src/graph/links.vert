#version 300 es
// A link is a strip of four corners, so that it can have a width.
layout(location = 0) in vec4 corner; // The end's position, and the link's normal.
layout(location = 1) in vec2 side; // −1 or 1, and the link's width at this end.
layout(location = 2) in vec4 colour;

uniform vec4 view; // The centre, and the scale to clip space.
uniform vec4 ink; // Clip space for a device pixel; device pixels for a unit of width; the opacity.

out vec4 linkColour;
out vec2 across; // In device pixels: from the middle to here, and to the edge.

void main() {
    float width = side.y * ink.z;
    float reach = 0.5 * max(width, 1.0) + 0.5;
    gl_Position = vec4((corner.xy - view.xy) * view.zw + corner.zw * reach * ink.xy, 0.0, 1.0);
    // A link under a pixel wide is fainter instead.
    linkColour = vec4(colour.rgb, 1.0) * ink.w * min(width, 1.0);
    across = vec2(side.x * reach, reach);
}
