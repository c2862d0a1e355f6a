// SPDX-License-Identifier: MIT
android {
    namespace = "com.example.atlas"

    defaultConfig {
        applicationId = "com.example.atlas"
        targetSdk = 29
    }
}
