//! The band of the paper's figures: the pointwise range of the training curves in the depth region.
//! A new curve in the region may leave it, so its coverage is not calibrated.

use super::DepthRegion;
use crate::engine::band::Shape;
use crate::engine::depth::Section;
use crate::engine::{Bounds, Level, SpaceKind, Unsupported};

/// The envelopes at one value of the covariates.
#[derive(Debug)]
pub(crate) struct EnvelopeAt<'a> {
    region: &'a DepthRegion,
    x: Vec<f64>,
    section: Section<'a>,
    depths: Vec<f64>,
    shape: Shape,
    center: Vec<f64>,
}

impl DepthRegion {
    /// Whether it keeps the curves to draw an envelope from.
    pub(crate) fn has_envelope(&self) -> bool {
        self.0.embedding.depth.is_exact() && !self.space().grid().is_empty()
    }

    /// `ceiling` is given for quantile functions that lie between 0 and it.
    pub(crate) fn envelope(&self, x: &[f64], ceiling: Option<f64>) -> Option<EnvelopeAt<'_>> {
        let depth = &self.0.embedding.depth;
        let section = depth.section(x)?;
        let depths = depth.training_depths(&section)?;
        let (deepest, _) = depths
            .iter()
            .enumerate()
            .max_by(|a, b| a.1.total_cmp(b.1))?;
        let shape = match ceiling {
            Some(ceiling) if self.space().kind() == SpaceKind::Quantiles => {
                Shape::Quantiles { ceiling }
            }
            _ => Shape::Free,
        };
        let center = shape.center(section.response(section.centres.row(deepest)));
        Some(EnvelopeAt {
            region: self,
            x: x.to_vec(),
            section,
            depths,
            shape,
            center,
        })
    }
}

impl EnvelopeAt<'_> {
    /// The deepest training curve.
    pub(crate) fn center(&self) -> &[f64] {
        &self.center
    }

    pub(crate) fn bounds(&self, level: Level) -> Result<Bounds, Unsupported> {
        let least_depth = self.region.least_depth(&self.x, level)?;
        let mut bounds = Bounds {
            lower: self.center.clone(),
            upper: self.center.clone(),
        };
        let curves = self.section.centres.rows().zip(&self.depths);
        for (curve, _) in curves.filter(|(_, depth)| **depth >= least_depth) {
            for (index, value) in self.section.response(curve).into_iter().enumerate() {
                bounds.lower[index] = bounds.lower[index].min(value);
                bounds.upper[index] = bounds.upper[index].max(value);
            }
        }
        Ok(self.shape.bounds(bounds, &self.center))
    }
}
