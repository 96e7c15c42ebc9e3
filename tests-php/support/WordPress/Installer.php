<?php

declare(strict_types=1);

namespace ZM\Cache\Test\WordPress;

/** Runs inside WordPress. */
final class Installer
{
    private const ADDRESS = 'admin@example.org';

    public static function install(int $posts, bool $multisite): void
    {
        global $wpdb, $wp_rewrite;
        require_once ABSPATH . 'wp-admin/includes/upgrade.php';
        wp_install('Name:first', 'admin', self::ADDRESS, true, '', 'password');
        $wp_rewrite->set_permalink_structure('/%postname%/');
        delete_option('rewrite_rules');
        for ($number = 1; $number <= $posts; $number++) {
            self::addPost($number);
        }
        if ($multisite) {
            foreach ($wpdb->tables('ms_global') as $table => $name) {
                $wpdb->$table = $name;
            }
            install_network();
            populate_network(1, 'localhost', self::ADDRESS, 'Network');
        }
    }

    private static function addPost(int $number): void
    {
        $text = str_repeat("Words of post $number. ", 20);
        $id = wp_insert_post([
            'post_title' => $number === 1 ? 'Post:first' : "Post $number",
            'post_name' => "post-$number",
            'post_content' => str_repeat("<!-- wp:paragraph --><p>$text</p><!-- /wp:paragraph -->", 4),
            'post_status' => 'publish',
            'post_author' => 1,
            'post_date' => gmdate('Y-m-d H:i:s', 1_600_000_000 - $number * 86_400),
            'meta_input' => ['colour' => "colour $number"],
        ]);
        wp_set_object_terms($id, ["tag $number", 'every post'], 'post_tag');
        // Without an address, the avatar's host would be a random one.
        $reader = ['comment_author' => 'Reader', 'comment_author_email' => 'reader@example.org'];
        wp_insert_comment(['comment_post_ID' => $id, 'comment_content' => "On $number"] + $reader);
    }
}
