//! The models that can be asked for, by `name` or `name@version`.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::Serialize;
use utoipa::ToSchema;

use super::Model;

/// One version of a model.
pub(crate) struct Served<M = Arc<Model>> {
    pub(crate) version: u32,
    pub(crate) model: M,
}

/// A stored version that failed its checks, and so is not served.
#[derive(Clone, Debug, Serialize, ToSchema, thiserror::Error)]
#[error("the stored model {name}@{version} is corrupt and is not served: {cause}")]
pub(crate) struct CorruptModel {
    pub(crate) name: String,
    pub(crate) version: u32,
    /// The check that it failed.
    pub(crate) cause: String,
}

/// Why a name leads to no model.
#[derive(Debug, thiserror::Error)]
pub(crate) enum UnknownModel {
    #[error("there is no model {name:?}; the models are {known}")]
    Name { name: String, known: String },
    #[error("model {name} has no version {version:?}; its versions are {known}")]
    Version {
        name: String,
        version: String,
        known: String,
    },
    #[error("model {name} has no active version; activate one, or ask for {name}@{latest}")]
    Inactive { name: String, latest: u32 },
    #[error(transparent)]
    Corrupt(CorruptModel),
}

/// Every version of every model at one moment. The service replaces it whole, so a request never
/// sees half a change. The store resolves names by the same rules, with its own rows as `M`.
pub(crate) struct Catalog<M = Arc<Model>> {
    names: BTreeMap<String, Versions<M>>,
}

/// The versions of one name.
pub(crate) struct Versions<M = Arc<Model>> {
    active: Option<u32>,
    all: BTreeMap<u32, Result<Served<M>, CorruptModel>>,
}

impl<M> Default for Catalog<M> {
    fn default() -> Self {
        Self {
            names: BTreeMap::new(),
        }
    }
}

impl<M> Catalog<M> {
    pub(crate) fn insert(
        &mut self,
        name: &str,
        version: u32,
        model: Result<M, CorruptModel>,
        active: bool,
    ) {
        let versions = self.names.entry(name.to_owned()).or_insert(Versions {
            active: None,
            all: BTreeMap::new(),
        });
        versions
            .all
            .insert(version, model.map(|model| Served { version, model }));
        if active {
            versions.active = Some(version);
        }
    }

    /// The active version of `name`, or the pinned one of `name@version`.
    pub(crate) fn find(&self, wanted: &str) -> Result<&Served<M>, UnknownModel> {
        let (name, pin) = split_pin(wanted);
        let versions = self.versions(name)?;
        let version = match (pin, versions.active) {
            (Some(pin), _) => pin.parse().ok(),
            (None, Some(active)) => Some(active),
            (None, None) => {
                let (name, latest) = (name.to_owned(), versions.latest());
                return Err(UnknownModel::Inactive { name, latest });
            }
        };
        match version.and_then(|version| versions.all.get(&version)) {
            Some(Ok(served)) => Ok(served),
            Some(Err(corrupt)) => Err(UnknownModel::Corrupt(corrupt.clone())),
            None => Err(UnknownModel::Version {
                name: name.to_owned(),
                version: echo(pin.unwrap_or_default()),
                known: listed(versions.all.keys()),
            }),
        }
    }

    /// The versions of the name in `name` or `name@version`.
    pub(crate) fn versions(&self, wanted: &str) -> Result<&Versions<M>, UnknownModel> {
        let (name, _) = split_pin(wanted);
        self.names.get(name).ok_or_else(|| UnknownModel::Name {
            name: echo(name),
            known: listed(self.names.keys()),
        })
    }

    /// In order of name.
    pub(crate) fn iter(&self) -> impl Iterator<Item = &Versions<M>> {
        self.names.values()
    }

    pub(crate) fn corrupt(&self) -> impl Iterator<Item = &CorruptModel> {
        let all = self.iter().flat_map(|versions| versions.all.values());
        all.filter_map(|version| version.as_ref().err())
    }
}

/// Each model becomes the next version of its name, and the active one.
impl FromIterator<Model> for Catalog {
    fn from_iter<I: IntoIterator<Item = Model>>(models: I) -> Self {
        let mut catalog = Self::default();
        for model in models {
            let name = model.card().name.to_string();
            let version = catalog.names.get(&name).map_or(0, Versions::latest) + 1;
            catalog.insert(&name, version, Ok(Arc::new(model)), true);
        }
        catalog
    }
}

impl<M> Versions<M> {
    /// Those that are not corrupt, oldest first.
    pub(crate) fn served(&self) -> impl Iterator<Item = &Served<M>> {
        self.all.values().flatten()
    }

    pub(crate) fn is_active(&self, served: &Served<M>) -> bool {
        self.active == Some(served.version)
    }

    fn latest(&self) -> u32 {
        self.all.keys().next_back().copied().unwrap_or(0)
    }
}

fn split_pin(wanted: &str) -> (&str, Option<&str>) {
    match wanted.split_once('@') {
        Some((name, pin)) => (name, Some(pin)),
        None => (wanted, None),
    }
}

/// Enough of a caller's text to recognise it by.
fn echo(text: &str) -> String {
    text.chars().take(80).collect()
}

fn listed(items: impl Iterator<Item = impl ToString>) -> String {
    items
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join(", ")
}
