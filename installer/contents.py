"""What a bundle needs that PyInstaller cannot see, and what it would take that Rangka does not use."""

import re

# PyVista imports these by name as it needs them. They bring their own dependencies; the rest of VTK stays out.
_VTK = (
    "numpy_interface util vtkChartsCore vtkCommonColor vtkCommonSystem vtkFiltersCore vtkFiltersGeneral "
    "vtkFiltersPython vtkFiltersSources vtkIOImage vtkImagingSources vtkInteractionStyle "
    "vtkInteractionWidgets vtkParallelCore "
    "vtkPythonContext2D vtkRenderingAnnotation vtkRenderingContextOpenGL2 vtkRenderingFreeType vtkRenderingLabel "
    "vtkRenderingMatplotlib vtkRenderingOpenGL2 vtkRenderingUI vtkRenderingVolumeOpenGL2 vtkViewsContext2D"
)
WHOLE_PACKAGES = ["rangka", "rangka_gui", "rangka_resources", *(f"vtkmodules.{name}" for name in _VTK.split())]
HIDDEN_MODULES = [
    *(f"matplotlib.backends.backend_{name}" for name in ("agg", "qtagg", "svg", "pdf")),
    *(f"PySide6.{name}" for name in ("QtOpenGL", "QtOpenGLWidgets", "QtSvg")),
]
WITH_DATA = ["rangka_resources", "qtawesome", "pyvistaqt"]  # every file of theirs that is not code
LEFT_OUT = [
    *("vtk", "vtkmodules.all", "vtkmodules.qt", "vtkmodules.test", "pyvista._cli", "pyvista.trame", "pyvista.ext"),
    *("tkinter", "_tkinter", "setuptools", "pkg_resources", "pip", "cyclopts", "ezdxf.addons"),
    *(f"PySide6.{name}" for name in ("QtNetwork", "QtQml", "QtQuick", "QtTest", "QtDBus", "QtUiTools")),
    "readline",  # it is under the GPL
]
_UNUSED_PLUGINS = re.compile(
    r"plugins/(egldeviceintegrations|generic|networkinformation|tls)/"
    r"|plugins/.*/(lib)?q(eglfs|linuxfb|minimalegl|vkkhrdisplay|vnc|gtk3|pdf|tiff|webp|tga|wbmp|tvirtualkeyboard)"
)
# Other Linux libraries must be the computer's own, or its graphics driver and fonts may not load.
_CARRIED = re.compile(
    r"lib(python|ffi|ssl|crypto|bz2|lzma|sqlite3|expat|mpdec|uuid|xkbcommon"
    r"|xcb-(cursor|icccm|image|keysyms|render-util|shape|util|xinerama|xkb))"
)


def is_used(place: str) -> bool:
    """Whether a file, by its place in the bundle, is worth keeping."""
    return not _UNUSED_PLUGINS.search(place.replace("\\", "/"))


def is_carried(place: str, source: str) -> bool:
    """Whether a library goes in the bundle, or is left to the computer that runs it."""
    of_system = source.startswith(("/lib/", "/lib64/", "/usr/lib/", "/usr/lib64/")) and "/python3" not in source
    return not of_system or bool(_CARRIED.match(place))
