//! What every learner does, and the one loop over folds.

use super::folds::Folds;
use super::layout::Layout;
use crate::columns::each_row;
use crate::memory::{collected, filled};
use crate::prior::mixture::Component;
use crate::{Job, Result};

/// The location and the scale of a site's prior, in the data's units.
pub type Prediction = [f64; 2];

/// What a location and a scale are those of.
#[derive(Debug, PartialEq)]
pub enum Form {
    /// They are a mean and an sd.
    Moments,
    /// The family that was asked for.
    Family,
    /// Normal components, and a horseshoe at 0 that has the remaining weight.
    Mixture { components: Vec<Component>, tail_weight: f64, tail_scale: f64 },
}

#[derive(Default)]
pub struct Learnt {
    /// That of each wanted site, with an index in `forms`, unless the others say nothing of it.
    pub priors: Vec<Option<(Prediction, usize)>>,
    pub forms: Vec<Form>,
}

/// The work of a learner, which is a function that calls [`Learning::cross_fit`].
pub(super) struct Learning<'a> {
    pub layout: Layout<'a>,
    pub job: &'a Job,
    pub learnt: &'a mut Learnt,
}

impl Learning<'_> {
    /// Gives each site that has no prior yet the one that is fitted without its fold.
    ///
    /// `fit(fold)` fits the rows outside that fold, unless they tell nothing. A fit is a function
    /// that predicts at any site's covariates and position, and never reads that site's data.
    pub fn cross_fit<P: Fn(usize) -> Option<Prediction> + Send + Sync>(
        self,
        folds: &Folds,
        fit: impl Fn(usize) -> Result<Option<(Form, P)>> + Sync,
    ) -> Result<()> {
        let (sites, Learnt { priors, forms }) = (self.layout.wanted(), self.learnt);
        let earlier = |site: usize| priors.get(site - sites.start).copied().flatten();
        let mut needed = filled(false, folds.count + 1)?;
        sites.clone().for_each(|site| needed[folds.of(site)] |= earlier(site).is_none());

        let mut fits = collected(needed.iter().map(|_| None))?;
        each_row(&mut fits, self.job, |fold| if needed[fold] { fit(fold) } else { Ok(None) })?;
        let mut listed = |(form, predict)| {
            forms.extend(Some(form).filter(|form| forms.last() != Some(form)));
            (forms.len() - 1, predict)
        };
        let fits = collected(fits.into_iter().map(|fit| fit.map(&mut listed)))?;

        let predicted = |site: usize| {
            let (form, predict) = fits[folds.of(site)].as_ref()?;
            Some((predict(site).filter(|[location, _]| !location.is_nan())?, *form))
        };
        let prior = |site: usize| earlier(site).or_else(|| predicted(site));
        let mut found = filled(None, sites.len())?;
        each_row(&mut found, self.job, |i| Ok(prior(sites.start + i)))?;
        *priors = found;
        Ok(())
    }
}
