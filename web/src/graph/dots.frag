#version 300 es
precision mediump float;
in vec4 leftColour;
in vec3 rightColour;
in float pixels;

uniform vec4 paper;
uniform vec4 ink;

out vec4 colour;

void main() {
    vec2 offset = (gl_PointCoord - 0.5) * (2.0 * pixels + 2.0);
    float inside = pixels - length(offset);
    vec3 fill = offset.x < 0.0 ? leftColour.rgb : rightColour;
    // A thin rim separates dots that overlap, and a ring highlights a dot.
    vec3 rim = mix(mix(fill, paper.rgb, smoothstep(1.5, 3.5, pixels) * 0.85), ink.rgb, leftColour.a);
    float width = mix(0.35 + 0.05 * pixels, 0.28 * pixels, leftColour.a);
    float cover = clamp(inside + 0.5, 0.0, 1.0);
    colour = vec4(mix(rim, fill, clamp(inside - width + 0.5, 0.0, 1.0)), 1.0) * cover;
}
