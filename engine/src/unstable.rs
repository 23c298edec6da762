//! What only bcnb's own notebook needs of the engine. **This is no part of the stable interface**:
//! anything here may change or go in any release.
