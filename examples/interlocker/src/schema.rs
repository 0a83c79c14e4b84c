//! What `get config` can ask for.

use crate::value::{BOOL, FLOAT, INTS, TEXT, TEXTS, Type};

macro_rules! fields {
    ($($element:literal { $($field:ident $($name:literal)|+ $type:ident,)+ })+) => {
        /// A field of an element. Later names are those of earlier versions of the language.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Field {
            $($(#[doc = concat!($("`", $element, ".", $name, "` "),+)] $field,)+)+
        }

        pub const SCHEMA: &[(&str, &[(&str, Field)])] =
            &[$(($element, &[$($(($name, Field::$field),)+)+]),)+];

        impl Field {
            pub(crate) fn of_type(self) -> Type {
                match self { $($(Self::$field => $type,)+)+ }
            }
        }
    };
}

fields! {
    "route" {
        RouteId "id" TEXT,
        RouteSource "source" TEXT,
        RouteDestination "destination" TEXT,
        RouteOrientation "orientation" TEXT,
        RoutePath "path" TEXTS,
        RouteSections "sections" TEXTS,
        RouteSignals "route_signals" TEXTS,
        RoutePoints "route_points" | "point_positions" TEXTS,
        RouteConflicts "conflicts" TEXTS,
        RouteLength "length" FLOAT,
        RouteTrain "train" TEXT,
    }
    "segment" {
        SegmentId "id" TEXT,
        SegmentLength "length" FLOAT,
    }
    "signal" {
        SignalId "id" TEXT,
        SignalType "type" TEXT,
        SignalInitial "initial" TEXT,
        SignalAspects "aspects" TEXTS,
    }
    "point" {
        PointId "id" TEXT,
        PointSegment "segment" TEXT,
        PointInitial "initial" TEXT,
    }
    "block" {
        BlockId "id" TEXT,
        BlockSegment "segment" TEXT,
        BlockMainSegments "main_segments" TEXTS,
        BlockOverlaps "overlaps" TEXTS,
        BlockSignals "block_signals" TEXTS,
        BlockDirection "direction" TEXT,
        BlockIsReversed "is_reversed" BOOL,
        BlockLength "length" FLOAT,
        BlockLimit "limit" | "max_speed" FLOAT,
        BlockTrainTypes "train_types" TEXTS,
    }
    "train" {
        TrainId "id" TEXT,
        TrainType "type" TEXT,
        TrainWeight "weight" FLOAT,
        TrainLength "length" FLOAT,
        TrainCalibration "calibration" INTS,
        TrainPeripherals "peripherals" TEXTS,
    }
    "composition" {
        CompositionId "id" TEXT,
        CompositionEntry "entry" TEXT,
        CompositionExit "exit" TEXT,
        CompositionBlock "block" TEXT,
        CompositionDistant "distant" TEXT,
    }
    "crossing" {
        CrossingId "id" TEXT,
        CrossingSegment "segment" TEXT,
    }
    "reverser" {
        ReverserId "id" TEXT,
        ReverserBoard "board" TEXT,
        ReverserBlock "block" TEXT,
    }
    "peripheral" {
        PeripheralId "id" TEXT,
        PeripheralType "type" TEXT,
    }
    "signaltype" {
        SignalTypeId "id" TEXT,
        SignalTypeAspects "aspects" TEXTS,
    }
    "peripheraltype" {
        PeripheralTypeId "id" TEXT,
    }
}
