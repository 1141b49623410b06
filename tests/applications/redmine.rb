# Starts Redmine from the copy in ./redmine, stores the rows in seed.json, and serves it under /tracker on the given port.

require 'webrick'
Dir.chdir('redmine')
require File.expand_path('config/environment')

connection = ActiveRecord::Base.connection
connection.execute('PRAGMA synchronous = OFF')
ActiveRecord::Migration.suppress_messages { connection.migration_context.migrate }
ActiveRecord::Base.descendants.each(&:reset_column_information)
Setting.clear_cache
Redmine::DefaultData::Loader.load('en')
Setting.rest_api_enabled = '1'

JSON.parse(File.read('../seed.json')).each do |model, rows|
  model.constantize.insert_all!(rows)
end
Project.rebuild_tree!
Project.find_each do |project|
  project.enabled_module_names = %w[issue_tracking time_tracking]
  project.trackers = Tracker.all
end
User.find(1).update_column(:must_change_passwd, false)
User.find(1).pref.update!(time_zone: ENV.fetch('ADMIN_ZONE'))

site = Rack::URLMap.new('/tracker' => Rails.application)
Rack::Handler::WEBrick.run(site, Host: '127.0.0.1', Port: ARGV.fetch(0), AccessLog: [])
