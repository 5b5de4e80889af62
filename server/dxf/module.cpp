/* tileswarm-dxf.so: dxflib's callbacks as the items of io/maps/dxf/module.h. */
extern "C" {
#include "io/maps/dxf/module.h"
__attribute__((visibility("default"))) ts_dxf_parser ts_dxf_parse;
}

#include <dl_creationadapter.h>
#include <dl_dxf.h>
#include <sstream>

namespace
{

constexpr double HALF_TURN = 3.14159265358979323846;

class Relay : public DL_CreationAdapter
{
  public:
    Relay(ts_dxf_taker *taker, void *whose) : take(taker), owner(whose)
    {
    }

    void setVariableInt(const std::string &key, int value, int) override
    {
        if (key == "$INSUNITS")
            give(TS_DXF_UNIT, value);
    }

    void addLayer(const DL_LayerData &layer) override
    {
        give(TS_DXF_LAYER, (layer.flags & 1) || attributes.getColor() < 0, 0, 0, {}, layer.name);
    }

    void addBlock(const DL_BlockData &block) override
    {
        give(TS_DXF_BLOCK, 0, block.bpx, block.bpy, {}, block.name);
    }

    void endBlock() override
    {
        give(TS_DXF_END, 0);
    }

    /* A line's ends are in the world's own coordinates, whichever way it faces. */
    void addLine(const DL_LineData &line) override
    {
        setExtrusion(0, 0, 1, 0);
        draw(TS_DXF_PATH, 0);
        draw(TS_DXF_VERTEX, 0, line.x1, line.y1);
        draw(TS_DXF_VERTEX, 0, line.x2, line.y2);
    }

    void addPolyline(const DL_PolylineData &line) override
    {
        bool is_mesh = line.flags & (16 | 64);
        draw(is_mesh ? TS_DXF_UNREAD : TS_DXF_PATH, line.flags & 1 ? TS_DXF_CLOSED : 0);
    }

    void addVertex(const DL_VertexData &vertex) override
    {
        draw(TS_DXF_VERTEX, 0, vertex.x, vertex.y, {vertex.bulge});
    }

    void addTrace(const DL_TraceData &quad) override
    {
        draw(TS_DXF_PATH, TS_DXF_CLOSED | TS_DXF_FILLED);
        for (int corner : {0, 1, 3, 2})
            draw(TS_DXF_VERTEX, 0, quad.x[corner], quad.y[corner]);
    }

    void addSolid(const DL_SolidData &quad) override
    {
        addTrace(quad);
    }

    void addCircle(const DL_CircleData &circle) override
    {
        draw(TS_DXF_ARC, 0, circle.cx, circle.cy, {circle.radius, 0, 1, 0, 2 * HALF_TURN});
    }

    void addArc(const DL_ArcData &arc) override
    {
        draw(TS_DXF_ARC, 0, arc.cx, arc.cy,
             {arc.radius, 0, 1, arc.angle1 * HALF_TURN / 180, arc.angle2 * HALF_TURN / 180});
    }

    /* Its centre and axis are in the world's coordinates, so seen from below it only turns back. */
    void addEllipse(const DL_EllipseData &arc) override
    {
        double ratio = is_mirrored() ? -arc.ratio : arc.ratio;
        setExtrusion(0, 0, 1, 0);
        draw(TS_DXF_ARC, 0, arc.cx, arc.cy, {arc.mx, arc.my, ratio, arc.angle1, arc.angle2});
    }

    void addInsert(const DL_InsertData &use) override
    {
        draw(TS_DXF_INSERT, 0, use.ipx, use.ipy,
             {use.sx, use.sy, use.angle, double(use.cols), double(use.rows), use.colSp, use.rowSp},
             use.name);
    }

    /* The screening puts a point in the place of each shape that is not read. */
    void addPoint(const DL_PointData &) override
    {
        draw(TS_DXF_UNREAD, 0);
    }

  private:
    using Numbers = std::initializer_list<double>;

    bool is_mirrored()
    {
        return getExtrusion()->getDirection()[2] < 0;
    }

    void give(ts_dxf_kind kind, int flags, double x = 0, double y = 0, Numbers numbers = {},
              const std::string &name = "")
    {
        std::string layer = attributes.getLayer();
        ts_dxf_item item = {kind, layer.c_str(), name.c_str(), flags, is_mirrored(), {x, y}, {}};
        std::copy(numbers.begin(), numbers.end(), item.numbers);
        take(owner, &item);
    }

    /* Paper space holds frames and titles. */
    void draw(ts_dxf_kind kind, int flags, double x = 0, double y = 0, Numbers numbers = {},
              const std::string &name = "")
    {
        if (kind != TS_DXF_VERTEX)
            on_paper = attributes.isInPaperSpace();
        if (!on_paper)
            give(kind, flags, x, y, numbers, name);
    }

    ts_dxf_taker *take;
    void *owner;
    bool on_paper = false;
};

} // namespace

bool ts_dxf_parse(const char *text, size_t size, ts_dxf_taker *take, void *owner)
try {
    std::istringstream stream(std::string(text, size));
    Relay relay(take, owner);
    return DL_Dxf().in(stream, &relay);
} catch (const std::exception &) {
    return false;
}
