"""DXF drawings: lines in, as grids, beams or a tracing; plans and elevations out. ezdxf loads on first use."""
