"""The names that gearcad uses from the CAD kernel. Importing this loads the kernel, or says what it lacks."""

# ruff: noqa: F401

import re

from gearcalc.findings import DesignError

# The package that holds each system library, on Debian and Ubuntu, and on Fedora.
_PACKAGES = {
    "libGL": ("libgl1", "mesa-libGL"),
    "libX11": ("libx11-6", "libX11"),
    "libXrender": ("libxrender1", "libXrender"),
    "libexpat": ("libexpat1", "expat"),
}


def _advice(problem: ImportError) -> str:
    if not (library := re.search(r"(lib[\w+-]+)\.so[.\d]*", str(problem))):
        return f"the CAD kernel cannot be loaded ({problem}); install it again with `pip install cadquery`"
    mend = "install the system package that holds it"
    if packages := _PACKAGES.get(library[1]):
        mend = f"install it with `apt-get install {packages[0]}` or `dnf install {packages[1]}`"
    return f"the CAD kernel needs the system library {library[0]}; {mend}. `gearcad rate` works without it"


try:
    from OCP.Bnd import Bnd_Box
    from OCP.BRep import BRep_Builder, BRep_Tool
    from OCP.BRepAdaptor import BRepAdaptor_Curve, BRepAdaptor_Surface
    from OCP.BRepAlgoAPI import BRepAlgoAPI_Common, BRepAlgoAPI_Cut, BRepAlgoAPI_Fuse
    from OCP.BRepBndLib import BRepBndLib
    from OCP.BRepBuilderAPI import (
        BRepBuilderAPI_Copy,
        BRepBuilderAPI_MakeEdge,
        BRepBuilderAPI_MakeFace,
        BRepBuilderAPI_MakeWire,
    )
    from OCP.BRepCheck import BRepCheck_Analyzer
    from OCP.BRepGProp import BRepGProp
    from OCP.BRepLib import BRepLib
    from OCP.BRepMesh import BRepMesh_IncrementalMesh
    from OCP.BRepPrimAPI import BRepPrimAPI_MakePrism, BRepPrimAPI_MakeRevol
    from OCP.BRepTools import BRepTools_WireExplorer
    from OCP.GC import GC_MakeArcOfCircle
    from OCP.GCPnts import GCPnts_QuasiUniformDeflection
    from OCP.Geom import (
        Geom_BSplineCurve,
        Geom_BSplineSurface,
        Geom_Circle,
        Geom_ConicalSurface,
        Geom_Curve,
        Geom_CylindricalSurface,
        Geom_Line,
        Geom_Plane,
        Geom_Surface,
        Geom_SurfaceOfLinearExtrusion,
    )
    from OCP.Geom2d import Geom2d_BSplineCurve
    from OCP.GeomAbs import GeomAbs_Circle, GeomAbs_Cone, GeomAbs_Cylinder, GeomAbs_Line, GeomAbs_Plane, GeomAbs_Torus
    from OCP.gp import gp_Ax1, gp_Ax2, gp_Ax3, gp_Dir, gp_Pln, gp_Pnt, gp_Pnt2d, gp_Trsf, gp_Vec
    from OCP.GProp import GProp_GProps
    from OCP.HLRAlgo import HLRAlgo_Projector
    from OCP.HLRBRep import HLRBRep_Algo, HLRBRep_HLRToShape, HLRBRep_OutLine, HLRBRep_Sharp
    from OCP.IFSelect import IFSelect_RetDone
    from OCP.IMeshTools import IMeshTools_MeshAlgoType, IMeshTools_Parameters
    from OCP.Interface import Interface_Static
    from OCP.Message import Message, Message_Gravity
    from OCP.Poly import Poly_Triangulation
    from OCP.ShapeCustom import ShapeCustom
    from OCP.ShapeUpgrade import ShapeUpgrade_UnifySameDomain
    from OCP.StepBasic import StepBasic_ProductDefinition
    from OCP.STEPCAFControl import STEPCAFControl_Reader
    from OCP.STEPConstruct import STEPConstruct_ExternRefs
    from OCP.STEPControl import STEPControl_AsIs, STEPControl_Writer
    from OCP.StepGeom import StepGeom_CartesianTransformationOperator3d
    from OCP.StepRepr import (
        StepRepr_MappedItem,
        StepRepr_RepresentationRelationship,
        StepRepr_RepresentationRelationshipWithTransformation,
    )
    from OCP.StepShape import (
        StepShape_ContextDependentShapeRepresentation,
        StepShape_ManifoldSolidBrep,
        StepShape_ShapeDefinitionRepresentation,
        StepShape_SolidModel,
    )
    from OCP.TColgp import TColgp_Array1OfPnt, TColgp_Array1OfPnt2d, TColgp_Array2OfPnt
    from OCP.TCollection import TCollection_ExtendedString
    from OCP.TColStd import TColStd_Array1OfInteger, TColStd_Array1OfReal
    from OCP.TDataStd import TDataStd_Name
    from OCP.TDF import TDF_Label, TDF_LabelSequence
    from OCP.TDocStd import TDocStd_Document
    from OCP.TopAbs import (
        TopAbs_EDGE,
        TopAbs_FACE,
        TopAbs_FORWARD,
        TopAbs_REVERSED,
        TopAbs_ShapeEnum,
        TopAbs_SHELL,
        TopAbs_SOLID,
        TopAbs_WIRE,
    )
    from OCP.TopExp import TopExp_Explorer
    from OCP.TopLoc import TopLoc_Location
    from OCP.TopoDS import (
        TopoDS,
        TopoDS_Compound,
        TopoDS_Edge,
        TopoDS_Face,
        TopoDS_Shell,
        TopoDS_Solid,
        TopoDS_Vertex,
        TopoDS_Wire,
    )
    from OCP.TopTools import TopTools_IndexedMapOfShape, TopTools_ListOfShape
    from OCP.XCAFDoc import XCAFDoc_DocumentTool, XCAFDoc_ShapeTool
except ImportError as problem:
    raise DesignError(_advice(problem)) from problem
