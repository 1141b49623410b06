<?php
// Starts WordPress from Debian's files with the settings in the environment. Under `php -S` it answers a request.
// On the command line it installs the site, stores the rows that it reads as JSON, and prints an application password.

define('ABSPATH', '/usr/share/wordpress/');
define('DB_HOST', getenv('DATABASE'));
define('DB_NAME', 'wordpress');
define('DB_USER', 'wordpress');
define('DB_PASSWORD', '');
define('DB_CHARSET', 'utf8mb4');
define('WP_HOME', getenv('SITE'));
define('WP_SITEURL', WP_HOME);
define('WP_CONTENT_DIR', getcwd());
define('WP_ENVIRONMENT_TYPE', 'local');  // Elsewhere, application passwords need https.
define('WP_HTTP_BLOCK_EXTERNAL', true);
define('DISABLE_WP_CRON', true);
define('WP_INSTALLING', PHP_SAPI === 'cli');
$table_prefix = 'wp_';

// These take the place of WordPress's functions, which would send mail and add sample posts.
function wp_new_blog_notification(): void {}
function wp_install_defaults(): void {}

require ABSPATH . 'wp-settings.php';

function seed(wpdb $database): string {
    require_once ABSPATH . 'wp-admin/includes/upgrade.php';
    add_filter('pre_http_request', fn(): WP_Error => new WP_Error('offline'));
    wp_install('Harbour', 'admin', 'admin@example.org', true, '', wp_generate_password());
    $seed = json_decode(stream_get_contents(STDIN), true);
    foreach ($seed['options'] as $name => $value) update_option($name, $value);
    foreach ($seed['rows'] as [$table, $row]) {
        if (!$database->insert("wp_$table", $row)) throw new RuntimeException($database->last_error);
    }
    return WP_Application_Passwords::create_new_application_password(1, ['name' => 'formsql'])[0];
}

if (WP_INSTALLING) {
    echo seed($wpdb);
} else {
    wp();
}
