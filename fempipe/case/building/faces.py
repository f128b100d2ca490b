"""How the two faces lie along their axes, from their widths and offsets."""

from ...geometry.flanks.tooth import Blank
from ...geometry.mounting import Faces
from ..kinds import kind_of
from ..model import Case
from ..schema import check_micrometres, refusal

# In normal modules
_NARROWEST = 0.2
_LARGEST_MESH_ERROR = 0.1


def place_faces(case: Case, pinion: Blank, wheel: Blank) -> Faces:
    """Refuses faces that miss each other.

    On parallel axes the middle of the mesh is that of the common face. On others it is fixed by the
    axes, and an offset slides a gear along its own.
    """
    offsets = {"pinion": case.pinion.offset, "wheel": case.wheel.offset}
    if not kind_of(case).has_parallel_axes:
        for (name, offset), blank in zip(offsets.items(), (pinion, wheel), strict=True):
            if abs(offset) >= blank.half_width:
                remedy = f"the mesh is off the face; give under {blank.half_width:g} mm either way"
                raise refusal(f"{name}.offset", offset, remedy)
        return Faces(2 * pinion.half_width, (-offsets["pinion"], -offsets["wheel"]))
    apart = offsets["wheel"] - offsets["pinion"]
    faces = Faces.side_by_side(pinion, wheel, apart)
    if apart and faces.width < _NARROWEST * pinion.module:
        name = max(offsets, key=lambda gear: abs(offsets[gear]))
        most = pinion.half_width + wheel.half_width - _NARROWEST * pinion.module
        remedy = f"the faces miss each other; keep the two offsets within {most:g} mm"
        raise refusal(f"{name}.offset", offsets[name], remedy)
    largest = _LARGEST_MESH_ERROR * pinion.module
    check_micrometres("misalignment.mesh", case.misalignment.mesh, largest)
    return faces
